package io.cuckoomap.cache.internal.table;

import static io.cuckoomap.cache.internal.flat.store.WritingStore.ANY;

import io.cuckoomap.cache.internal.flat.store.Partition;
import io.cuckoomap.cache.internal.flat.table.Table;
import io.cuckoomap.internal.collision.Group;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;

/**
 * Removes every entry of a store, a stripe at a time. Unlike a map's {@code clear}, it waits for
 * the compute functions under way and removes what they store, so that the listener hears of that
 * too.
 */
final class Drain<K> {
  private final CacheStore<K> store;
  private final List<Candidate<K>> wiped = new ArrayList<>();

  /** The keys of stripes in which a function is running. They are removed one by one. */
  private final List<Candidate<K>> spared = new ArrayList<>();

  Drain(CacheStore<K> store) {
    this.store = store;
  }

  /** Passes on each key with what was stored for it, after its removal and with no lock held. */
  void run(BiConsumer<K, Object> action) {
    boolean done = false;
    while (!done) {
      done = true;
      Partition<K, Object> partition = store.partition();
      for (int part = 0; part < partition.parts(); part++) {
        done &= partition.visit(part, this::empty);
        wiped.forEach(entry -> action.accept(entry.key(), entry.stored()));
        wiped.clear();
        for (Candidate<K> entry : spared) {
          Object stored = store.write(entry.key(), entry.hash(), ANY, null);
          if (stored != null) {
            action.accept(entry.key(), stored);
          }
        }
        spared.clear();
      }
    }
  }

  /** The caller holds the lock. */
  @SuppressWarnings("unchecked") // Only a store's own keys are held in its stripes.
  private void empty(Table<K, Object> table, int stripe) {
    if (table.isMoved(stripe)) {
      return;
    }
    List<Candidate<K>> entries = new ArrayList<>();
    table.forEach(
        stripe,
        slot ->
            entries.add(
                Candidate.of(
                    table.plainKeyAt(slot),
                    table.hashAt(slot, store.seed),
                    table.plainValueAt(slot))),
        group -> addMembers(group, entries));
    int stored = entries.size();
    table
        .stripe(stripe)
        .holds()
        .forEach(each -> entries.add(Candidate.of((K) each.key, each.hash, each)));
    if (entries.size() > stored) {
      spared.addAll(entries);
      return;
    }
    wiped.addAll(entries);
    entries.forEach(entry -> store.accounts.replace(entry.stored(), null));
    table.clear(stripe);
    ((CacheTable<K>) table).cleared(stripe);
  }

  private void addMembers(Group<K, Object> group, List<Candidate<K>> entries) {
    group.forEach((key, stored) -> entries.add(Candidate.of(key, group.code, stored)));
  }
}
