package io.cuckoomap;

import io.cuckoomap.internal.store.LongLongStore;
import io.cuckoomap.internal.store.LongObjectStore;
import io.cuckoomap.internal.store.ObjectStore;
import io.cuckoomap.internal.store.Probe;
import io.cuckoomap.internal.store.Sizing;
import io.cuckoomap.internal.store.Store;
import io.cuckoomap.internal.store.Structure;
import io.cuckoomap.verify.Call;
import io.cuckoomap.verify.Key;
import io.cuckoomap.verify.Kind;
import io.cuckoomap.verify.Op;
import io.cuckoomap.verify.Subject;
import java.util.HashMap;
import java.util.Map;
import java.util.Spliterator;
import java.util.concurrent.ConcurrentMap;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/** Drives each map through its own methods. Only what a map lacks goes through its boxed view. */
public final class LincheckSubjects implements Subject.Factory {
  private static final long SEED = 0x5EED;

  @Override
  public Subject create(Kind kind, int minSlots, int splitSlots, int expectedSize) {
    Sizing sizing = new Sizing(minSlots, splitSlots, 2);
    return switch (kind) {
      case OBJECT -> new ObjectKeys(new ObjectStore<>(expectedSize, SEED, sizing), splitSlots);
      case MIXED -> new MixedKeys(new ObjectStore<>(expectedSize, SEED, sizing), splitSlots);
      case LONG_OBJECT ->
          new LongKeys(new LongObjectStore<>(expectedSize, SEED, sizing), splitSlots);
      case LONG_LONG -> new LongsOnly(new LongLongStore(expectedSize, SEED, sizing), splitSlots);
    };
  }

  private abstract static class Base<K> implements Subject {
    private final Store<K, Long> store;
    private final ConcurrentMap<K, Long> boxed;
    private final Structure<K, Long> structure;
    private final Probe<K> probe;
    private final int splitSlots;
    private Runnable insideFunctions = () -> {};

    Base(Store<K, Long> store, ConcurrentMap<K, Long> boxed, int splitSlots) {
      this.boxed = boxed;
      this.store = store;
      this.structure = new Structure<>(store);
      this.probe = new Probe<>(store);
      this.splitSlots = splitSlots;
    }

    abstract K box(Key key);

    final Object applyBoxed(Op op, Key key, long expected, long value) {
      ConcurrentMap<K, Long> map = boxed;
      K k = box(key);
      return switch (op) {
        case GET -> map.get(k);
        case CONTAINS -> map.containsKey(k);
        case PUT -> map.put(k, value);
        case PUT_IF_ABSENT -> map.putIfAbsent(k, value);
        case REMOVE -> map.remove(k);
        case REMOVE_IF_EQUAL -> map.remove(k, expected);
        case REPLACE -> map.replace(k, value);
        case REPLACE_IF_EQUAL -> map.replace(k, expected, value);
        case COMPUTE -> map.compute(k, (unused, old) -> combine(old, value));
        case COMPUTE_IF_ABSENT -> map.computeIfAbsent(k, unused -> combine(null, value));
        case COMPUTE_IF_PRESENT -> map.computeIfPresent(k, (unused, old) -> combine(old, value));
        case MERGE, ADD -> map.merge(k, value, this::sum);
        case SPREAD -> {
          probe.spread(k);
          yield null;
        }
        case TRIM -> {
          store.trim();
          yield null;
        }
        case CLEAR -> {
          map.clear();
          yield null;
        }
        case GET_ALL, ITERATE, SPLIT -> throw new IllegalArgumentException(op.name());
      };
    }

    final Long combine(Long current, long value) {
      insideFunctions.run();
      return Call.combine(current, value);
    }

    final long sum(long current, long value) {
      insideFunctions.run();
      return current + value;
    }

    @Override
    public void forEach(BiConsumer<Key, Long> action) {
      boxed.forEach((key, value) -> action.accept(unbox(key), value));
    }

    @Override
    public void forEachInPieces(BiConsumer<Key, Long> action) {
      Consumer<Map.Entry<K, Long>> pass = e -> action.accept(unbox(e.getKey()), e.getValue());
      Spliterator<Map.Entry<K, Long>> rest = boxed.entrySet().spliterator();
      Spliterator<Map.Entry<K, Long>> half = rest.trySplit();
      if (half != null) {
        half.forEachRemaining(pass);
      }
      rest.forEachRemaining(pass);
    }

    @Override
    public Long getPinned(Key key) {
      return (Long) probe.getPinned(box(key));
    }

    @Override
    public int size() {
      return boxed.size();
    }

    @Override
    public void heatUp() {
      probe.heatUp();
    }

    @Override
    public void insideFunctions(Runnable action) {
      insideFunctions = action;
    }

    @Override
    public void reshape(int route, int depth, int slots, Key key) {
      probe.reshape(route, depth, slots, box(key));
    }

    @Override
    public Address addressOf(int code) {
      return probe.addressOf(box(new Key(code, 0)), splitSlots);
    }

    @Override
    public Facts facts() {
      return probe.facts();
    }

    @Override
    public long version() {
      return probe.version();
    }

    @Override
    public Map<Key, Long> validate() {
      return unboxAll(structure.validate());
    }

    @Override
    public Map<Key, Long> validateAfterOverflow() {
      return unboxAll(structure.validateAfterOverflow());
    }

    private Map<Key, Long> unboxAll(Map<K, Long> stored) {
      Map<Key, Long> entries = new HashMap<>();
      stored.forEach((key, value) -> entries.put(unbox(key), value));
      return entries;
    }

    private static Key unbox(Object key) {
      if (key instanceof Long number) {
        return new Key(number.hashCode(), (int) (number >>> 32));
      }
      return (Key) key;
    }
  }

  private static class ObjectKeys extends Base<Object> {
    private final CuckooHashMap<Object, Long> map;

    ObjectKeys(ObjectStore<Object, Long> store, int splitSlots) {
      this(store, new CuckooHashMap<>(store), splitSlots);
    }

    private ObjectKeys(
        ObjectStore<Object, Long> store, CuckooHashMap<Object, Long> map, int splitSlots) {
      super(store, map, splitSlots);
      this.map = map;
    }

    @Override
    Object box(Key key) {
      return key;
    }

    @Override
    public Object apply(Op op, Key key, long expected, long value) {
      return switch (op) {
        case GET_ALL -> {
          Long[] out = new Long[1];
          map.getAll(new Object[] {box(key)}, out);
          yield out[0];
        }
        // Some calls bring the stored key itself, and these only an equal one.
        case CONTAINS, REPLACE, REMOVE_IF_EQUAL, MERGE ->
            applyBoxed(op, new Key(key.code(), key.twin()), expected, value);
        default -> applyBoxed(op, key, expected, value);
      };
    }
  }

  private static final class MixedKeys extends ObjectKeys {
    private Key singledOut;

    MixedKeys(ObjectStore<Object, Long> store, int splitSlots) {
      super(store, splitSlots);
    }

    @Override
    public void singleOut(Key key) {
      singledOut = key;
    }

    /** Returns a long whose halves XOR to the code, and so has it as its hash code. */
    @Override
    Object box(Key key) {
      long number = (long) key.twin() << 32 | (key.code() ^ key.twin());
      return key.equals(singledOut) ? key : (Object) number;
    }
  }

  private abstract static class LongBase extends Base<Long> {
    LongBase(Store<Long, Long> store, ConcurrentMap<Long, Long> boxed, int splitSlots) {
      super(store, boxed, splitSlots);
    }

    @Override
    Long box(Key key) {
      return (long) key.code();
    }
  }

  private static final class LongKeys extends LongBase {
    private final LongCuckooMap<Long> map;

    LongKeys(LongObjectStore<Long> store, int splitSlots) {
      this(store, new LongCuckooMap<>(store), splitSlots);
    }

    private LongKeys(LongObjectStore<Long> store, LongCuckooMap<Long> map, int splitSlots) {
      super(store, map.asMap(), splitSlots);
      this.map = map;
    }

    @Override
    public Object apply(Op op, Key key, long expected, long value) {
      long k = key.code();
      return switch (op) {
        case GET -> map.get(k);
        case CONTAINS -> map.containsKey(k);
        case GET_ALL -> {
          Long[] out = new Long[1];
          map.getAll(new long[] {k}, out);
          yield out[0];
        }
        case PUT -> map.put(k, value);
        case PUT_IF_ABSENT -> map.putIfAbsent(k, value);
        case REMOVE -> map.remove(k);
        case REMOVE_IF_EQUAL -> map.remove(k, expected);
        case REPLACE -> map.replace(k, value);
        case REPLACE_IF_EQUAL -> map.replace(k, expected, value);
        case COMPUTE -> map.compute(k, (unused, old) -> combine(old, value));
        case COMPUTE_IF_ABSENT -> map.computeIfAbsent(k, unused -> combine(null, value));
        case COMPUTE_IF_PRESENT -> map.computeIfPresent(k, (unused, old) -> combine(old, value));
        case MERGE, ADD -> map.merge(k, value, this::sum);
        default -> applyBoxed(op, key, expected, value);
      };
    }
  }

  private static final class LongsOnly extends LongBase {
    /** A value that no scenario writes. */
    private static final long ABSENT = Long.MIN_VALUE;

    private final LongLongCuckooMap map;

    LongsOnly(LongLongStore store, int splitSlots) {
      this(store, new LongLongCuckooMap(store), splitSlots);
    }

    private LongsOnly(LongLongStore store, LongLongCuckooMap map, int splitSlots) {
      super(store, map.asMap(), splitSlots);
      this.map = map;
    }

    @Override
    public Object apply(Op op, Key key, long expected, long value) {
      long k = key.code();
      return switch (op) {
        case GET -> orNull(map.getOrDefault(k, ABSENT));
        case CONTAINS -> map.containsKey(k);
        case GET_ALL -> {
          long[] out = new long[1];
          map.getAll(new long[] {k}, out, ABSENT);
          yield orNull(out[0]);
        }
        case PUT -> map.put(k, value);
        case PUT_IF_ABSENT -> map.putIfAbsent(k, value);
        case REMOVE -> map.remove(k);
        case REPLACE_IF_EQUAL -> map.compareAndSet(k, expected, value);
        case MERGE -> map.merge(k, value, this::sum);
        case ADD -> map.addAndGet(k, value);
        default -> applyBoxed(op, key, expected, value);
      };
    }

    private static Long orNull(long value) {
      return value == ABSENT ? null : value;
    }
  }
}
