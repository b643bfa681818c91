package io.cuckoomap.jcache.internal.store;

import static java.util.Objects.requireNonNull;

import io.cuckoomap.jcache.internal.Unwrapping;
import io.cuckoomap.jcache.internal.event.Outbox;
import javax.cache.processor.EntryProcessor;
import javax.cache.processor.EntryProcessorException;
import javax.cache.processor.MutableEntry;
import org.jspecify.annotations.Nullable;

/** One call of an entry processor. Only the net effect of what it does reaches the cache. */
public final class Invocation<K, V, T> {
  private enum Effect {
    NONE,
    READ,
    LOADED,
    SET,
    REMOVED,
    /** A value was set where there was none, and removed again. */
    UNDONE
  }

  private final Storage<K, V> storage;
  private final Writing<K, V> writing;
  private final @Nullable Loading<K, V> readThrough;
  private final K key;
  private @Nullable T result;

  public Invocation(
      Storage<K, V> storage, Writing<K, V> writing, @Nullable Loading<K, V> readThrough, K key) {
    this.storage = storage;
    this.writing = writing;
    this.readThrough = readThrough;
    this.key = key;
  }

  public @Nullable T run(EntryProcessor<K, V, T> processor, Object[] arguments) {
    // A processor may cause events in other caches.
    Outbox.deliverAfter(() -> process(processor, arguments));
    return result;
  }

  private void process(EntryProcessor<K, V, T> processor, Object[] arguments) {
    storage.update(
        storage.keys.copy(key),
        change -> {
          Draft draft = new Draft(change);
          try {
            result = processor.process(draft, arguments);
          } catch (Exception e) {
            throw asProcessorException(e);
          }
          draft.decide();
        });
  }

  public static EntryProcessorException asProcessorException(Exception e) {
    return e instanceof EntryProcessorException same ? same : new EntryProcessorException(e);
  }

  /** The entry as the processor sees it. */
  private final class Draft implements MutableEntry<K, V> {
    private final Change<V> change;
    private Effect effect = Effect.NONE;
    private @Nullable V value;
    private @Nullable Item item;

    /** Whether the key has, or may have, a value in the system behind the cache to delete. */
    private boolean needsDelete;

    Draft(Change<V> change) {
      this.change = change;
      needsDelete = change.lookUp();
    }

    @Override
    public K getKey() {
      return key;
    }

    @Override
    public boolean exists() {
      return effect == Effect.NONE ? change.existed() : value != null;
    }

    @Override
    public @Nullable V getValue() {
      if (effect == Effect.NONE) {
        value = change.oldValue();
        V loaded = value == null && readThrough != null ? readThrough.callLoader(key) : null;
        if (loaded == null) {
          effect = Effect.READ;
        } else {
          hold(loaded, Effect.LOADED);
          needsDelete = true;
        }
      }
      return value;
    }

    @Override
    public void setValue(V value) {
      hold(value, Effect.SET);
    }

    private void hold(V value, Effect effect) {
      this.item = storage.pack(key, requireNonNull(value, "value"));
      this.value = value;
      this.effect = effect;
    }

    @Override
    public void remove() {
      needsDelete |= effect != Effect.SET;
      effect = needsDelete ? Effect.REMOVED : Effect.UNDONE;
      value = null;
    }

    @Override
    public <U> U unwrap(Class<U> type) {
      return Unwrapping.unwrap(this, type);
    }

    void decide() {
      switch (effect) {
        case NONE, UNDONE -> {}
        case READ -> change.access();
        case LOADED -> change.load(requireNonNull(item));
        case SET -> writing.put(change, key, requireNonNull(value), requireNonNull(item));
        case REMOVED -> writing.remove(change, key);
      }
    }
  }
}
