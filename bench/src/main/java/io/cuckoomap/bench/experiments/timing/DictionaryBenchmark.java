package io.cuckoomap.bench.experiments.timing;

import io.cuckoomap.bench.schemes.Dictionary;
import io.cuckoomap.bench.schemes.HashFamily;
import io.cuckoomap.bench.schemes.HashSource;
import io.cuckoomap.bench.schemes.Scheme;
import it.unimi.dsi.fastutil.HashCommon;
import java.util.SplittableRandom;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** A dictionary of random keys at load 1/3. Keys are computed, so only the table fills caches. */
@State(Scope.Thread)
@SuppressWarnings("NullAway.Init") // JMH calls the set-up method first.
public class DictionaryBenchmark {
  @Param("cuckoo")
  public String implementation;

  @Param("16384")
  public int slots;

  private final SplittableRandom random = new SplittableRandom(1);
  private Dictionary dictionary;
  private int size;

  /** The dictionary holds the keys of {@link #size} numbers from this one on. */
  private long oldest;

  @Setup
  public void setUp() {
    var hashes = new HashSource(HashFamily.multiplyShift(), random);
    dictionary = Scheme.named(implementation).newDictionary(slots, hashes);
    size = slots / 3;
    for (int i = 0; i < size; i++) {
      dictionary.insert(key(i));
    }
  }

  @Benchmark
  public boolean hit() {
    long offset = ((random.nextLong() >>> 32) * size) >>> 32;
    return dictionary.lookup(key(oldest + offset));
  }

  @Benchmark
  public boolean miss() {
    return dictionary.lookup(random.nextLong());
  }

  /** A miss, a hit, a deletion and an insertion. */
  @Benchmark
  @OperationsPerInvocation(4)
  public boolean mixed() {
    boolean missed = !miss();
    boolean found = hit();
    boolean deleted = dictionary.delete(key(oldest));
    boolean inserted = dictionary.insert(key(oldest + size));
    oldest++;
    return missed && found && deleted && inserted;
  }

  private static long key(long number) {
    return HashCommon.murmurHash3(number);
  }
}
