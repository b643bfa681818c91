package io.cuckoomap.internal.segment;

import org.jspecify.annotations.Nullable;

/**
 * Starts a cache miss early. Java has no prefetch, and the compiler drops a load whose result is
 * unused, so each method tests what it loads. The processor predicts that test and runs on.
 *
 * <p>The loads are plain and racy, which is harmless: no result depends on them.
 */
public final class Prefetch {
  /** Keys to have in flight: enough to keep every miss buffer of a core busy. */
  public static final int BATCH = 64;

  /** Buckets whose keys are fetched together. */
  public static final int BUCKETS = BATCH / Tags.LANES;

  private static final long SELDOM_STORED = 0x5EEDF00D;

  private Prefetch() {}

  /** Fetches an element. */
  public static void element(@Nullable Object[] array, int index) {
    keep(array[index] == (Object) array);
  }

  /** Fetches an element. */
  public static void element(long[] array, int index) {
    keep(array[index] == SELDOM_STORED);
  }

  /** Fetches an element. */
  public static void element(int[] array, int index) {
    keep(array[index] == (int) SELDOM_STORED);
  }

  /** Fetches an element. */
  public static void element(char[] array, int index) {
    keep(array[index] + index < 0);
  }

  /** Fetches the start of an object. */
  public static void header(@Nullable Object object) {
    keep(object instanceof Prefetch);
  }

  private static void keep(boolean unlikely) {
    if (unlikely) {
      Thread.onSpinWait();
    }
  }
}
