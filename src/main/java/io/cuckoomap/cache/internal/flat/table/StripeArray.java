package io.cuckoomap.cache.internal.flat.table;

import java.util.concurrent.atomic.LongAdder;

/** What only a table of several stripes needs. Small maps save its bytes. */
final class StripeArray<K, V> {
  private final Stripe<?, ?>[] stripes;

  /** The map's size. Set before the table is published, if it takes over that of another. */
  LongAdder size = new LongAdder();

  /** Where a shrink last failed to fit, and is likely to fail again. A racy hint. */
  int crowdedUnit;

  StripeArray(int count) {
    stripes = new Stripe<?, ?>[count];
    for (int i = 0; i < count; i++) {
      stripes[i] = new Stripe.Padded<>();
    }
  }

  @SuppressWarnings("unchecked") // The constructor made them.
  Stripe<K, V> get(int index) {
    return (Stripe<K, V>) stripes[index & (stripes.length - 1)];
  }
}
