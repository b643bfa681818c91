package io.cuckoomap.bench.jobs;

/** Runs one job once, and prints its milliseconds and checksum. It can be started by hand. */
public final class WholeJobMain {
  /** Stands between the two numbers. */
  static final String SEPARATOR = " ms, checksum ";

  private WholeJobMain() {}

  /**
   * Takes a job's label, a name for {@link MapFactory#named}, a thread count and, if not the job's
   * own, a number of items.
   */
  public static void main(String[] args) {
    try {
      System.out.println(run(args));
    } catch (IllegalArgumentException e) {
      System.err.println(e.getMessage());
      System.exit(2);
    }
  }

  static String run(String... args) {
    if (args.length < 3 || args.length > 4) {
      throw new IllegalArgumentException("Usage: WholeJobMain JOB MAP THREADS [ITEMS]");
    }
    WholeJob job = WholeJob.named(args[0]);
    int threads = count("THREADS", args[2]);
    int items = args.length > 3 ? count("ITEMS", args[3]) : job.items;
    MapFactory maps = MapFactory.named(args[1]);
    long start = System.nanoTime();
    long checksum = job.run(maps, threads, items);
    long millis = Math.max(1, (System.nanoTime() - start) / 1_000_000);
    return millis + SEPARATOR + Long.toHexString(checksum);
  }

  private static int count(String name, String text) {
    if (!text.matches("[1-9]\\d{0,8}")) {
      throw new IllegalArgumentException(name + " must be from 1 to 999999999, not " + text);
    }
    return Integer.parseInt(text);
  }
}
