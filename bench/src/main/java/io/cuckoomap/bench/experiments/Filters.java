package io.cuckoomap.bench.experiments;

import com.google.common.hash.Funnels;
import io.cuckoomap.bench.experiments.plot.Axis;
import io.cuckoomap.bench.experiments.plot.Estimate;
import io.cuckoomap.bench.experiments.plot.Output;
import io.cuckoomap.bench.experiments.plot.Panel;
import io.cuckoomap.bench.schemes.filters.BloomFilter;
import io.cuckoomap.bench.schemes.filters.CuckooFilter;
import io.cuckoomap.bench.schemes.filters.Filter;
import io.cuckoomap.bench.schemes.filters.QuotientFilter;
import java.io.IOException;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;

/** How often the filters claim an absent key, by the memory they get and by how full they are. */
final class Filters {
  private static final int SLOTS = 1 << 14;
  private static final int TRIALS = 10;
  private static final int QUERIES = 100_000;
  private static final double FIXED_LOAD = 0.9;
  private static final int FIXED_SLOT_BITS = 12;

  private Filters() {}

  static void run(Lab lab, Output output) throws IOException {
    Axis rate = Axis.decades("false-positive rate");
    var byMemory =
        new Panel("By memory, at load " + FIXED_LOAD, Axis.linear("bits per key"), rate, "theory");
    int keys = (int) (FIXED_LOAD * SLOTS);
    for (int slotBits : new int[] {6, 7, 8, 10, 12, 14, 16}) {
      addAll(byMemory, (double) slotBits * SLOTS / keys, slotBits, keys, keys, lab);
    }
    var byLoad =
        new Panel(
            "By load, with " + FIXED_SLOT_BITS + " bits a slot",
            Axis.linear("load"),
            rate,
            "theory");
    for (double load : new double[] {0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95}) {
      addAll(byLoad, load, FIXED_SLOT_BITS, SLOTS, (int) (load * SLOTS), lab);
    }
    output.figure("filters", byMemory, byLoad);
    output.figure("filters-map", TagMatches.panel(lab));
  }

  /** Gives each filter the same memory and keys. The Bloom filters are tuned for plannedKeys. */
  private static void addAll(
      Panel panel, double x, int slotBits, int plannedKeys, int keys, Lab lab) {
    int bits = slotBits * SLOTS;
    double load = (double) keys / SLOTS;
    int functions = BloomFilter.bestFunctionCount((double) bits / plannedKeys);
    double bloomRate = Theory.bloomFilterRate((double) bits / keys, functions);
    int remainderBits = slotBits - QuotientFilter.FLAG_BITS;
    panel.add(
        "Bloom",
        x,
        measure(() -> new BloomFilter(bits, functions, lab.hashes()), keys, lab),
        bloomRate);
    panel.add(
        "Guava's Bloom",
        x,
        measure(() -> new GuavaFilter(bits, plannedKeys), keys, lab),
        bloomRate);
    panel.add(
        "quotient",
        x,
        measure(() -> new QuotientFilter(SLOTS, remainderBits, lab.hashes()), keys, lab),
        Theory.quotientFilterRate(load, remainderBits));
    panel.add(
        "cuckoo",
        x,
        measure(() -> new CuckooFilter(SLOTS, slotBits, lab.hashes()), keys, lab),
        Theory.cuckooFilterRate(load, slotBits, CuckooFilter.BUCKET_SLOTS));
  }

  private static Estimate measure(Supplier<Filter> filters, int keys, Lab lab) {
    int queries = lab.upTo(QUERIES);
    double[] counts = lab.sample(TRIALS, () -> falsePositives(filters.get(), keys, queries, lab));
    // Pooled, since at the lowest rates most trials see none.
    return Estimate.share((long) DoubleStream.of(counts).sum(), counts.length * queries);
  }

  private static int falsePositives(Filter filter, int keys, int queries, Lab lab) {
    for (long key : lab.keys(keys)) {
      if (!filter.add(key)) {
        throw new IllegalStateException("A filter was full before it had " + keys + " keys");
      }
    }
    int positives = 0;
    for (long key : lab.keys(queries)) {
      positives += filter.mightContain(key) ? 1 : 0;
    }
    return positives;
  }

  /** An outside check on both {@link BloomFilter} and the way that it is measured. */
  private static final class GuavaFilter implements Filter {
    private final com.google.common.hash.BloomFilter<Long> filter;

    GuavaFilter(int bits, int plannedKeys) {
      // Guava takes a rate and works out the size, so it is given the best rate of this size.
      double rate = Math.exp(-Math.pow(Math.log(2), 2) * bits / plannedKeys);
      filter = com.google.common.hash.BloomFilter.create(Funnels.longFunnel(), plannedKeys, rate);
    }

    @Override
    public boolean add(long key) {
      filter.put(key);
      return true;
    }

    @Override
    public boolean mightContain(long key) {
      return filter.mightContain(key);
    }
  }
}
