package io.cuckoomap.cache.internal.table;

import io.cuckoomap.cache.internal.entry.Kinds;
import io.cuckoomap.cache.internal.flat.table.Stripe;

/**
 * Counts a store's entries afresh, after an error such as an overflow of the stack may have come
 * between a change and its accounts. It holds every lock meanwhile, and takes them in the order in
 * which a resize does. If it fails in turn, the accounts stay suspect.
 */
final class Recount<K> {
  private final CacheStore<K> store;
  private long weight;
  private long values;
  private long weighing;

  Recount(CacheStore<K> store) {
    this.store = store;
  }

  void run() {
    CacheTable<K> table = (CacheTable<K>) store.settledTable();
    // Collected beforehand, as unlocking must need no call.
    Stripe<?, ?>[] stripes = new Stripe<?, ?>[table.stripeCount()];
    for (int i = 0; i < stripes.length; i++) {
      stripes[i] = table.stripe(i);
    }
    int held = 0;
    try {
      for (; held < stripes.length; held++) {
        stripes[held].lock();
      }
      if (store.accounts.isSuspect && store.isSettled(table)) {
        count(table);
        store.accounts.isSuspect = false;
      }
    } finally {
      for (int i = 0; i < held; i++) {
        stripes[i].locked = false;
      }
    }
  }

  private void count(CacheTable<K> table) {
    for (int stripe = 0; stripe < table.stripeCount(); stripe++) {
      if (store.isLiveStripe(table, stripe)) {
        table.forEach(stripe, (key, stored) -> add(stored));
      }
    }
    store.accounts.correct(weight, values, weighing);
    table.reindex();
  }

  private void add(Object stored) {
    weight += Kinds.accountedWeight(stored);
    weighing += Integer.signum(Kinds.accountedWeight(stored));
    values += Kinds.held(stored) == null ? 0 : 1;
  }
}
