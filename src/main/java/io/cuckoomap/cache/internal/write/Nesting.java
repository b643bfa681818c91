package io.cuckoomap.cache.internal.write;

/**
 * Makes a recursion through loaders, functions or listeners overflow the stack before a write, not
 * in the middle of one. The cache would survive either, but the listener could miss a removal.
 */
public final class Nesting {
  /** Callbacks that a thread can nest before each further write pays for a probe. */
  private static final int SHALLOW = 16;

  /** At least 16 KB once compiled: a few times what a write needs, even interpreted. */
  private static final int PROBE_FRAMES = 1024;

  /** An array, so that no thread keeps this class loaded. */
  private static final ThreadLocal<int[]> DEPTH = ThreadLocal.withInitial(() -> new int[1]);

  private Nesting() {}

  /**
   * Counts one more callback in the array that it returns. The caller decrements that afterwards,
   * which takes no stack.
   *
   * @throws StackOverflowError if a write might overflow the stack
   */
  public static int[] enter() {
    int[] depth = check();
    depth[0]++;
    return depth;
  }

  /** Throws {@link StackOverflowError} if this thread is deep in callbacks and short of stack. */
  static int[] check() {
    int[] depth = depth();
    if (depth[0] >= SHALLOW) {
      probe(PROBE_FRAMES);
    }
    return depth;
  }

  static int[] depth() {
    return DEPTH.get();
  }

  private static void probe(int frames) {
    if (frames > 0) {
      probe(frames - 1);
    }
  }
}
