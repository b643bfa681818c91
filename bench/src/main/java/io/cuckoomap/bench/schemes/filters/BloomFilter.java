package io.cuckoomap.bench.schemes.filters;

import static com.google.common.base.Preconditions.checkArgument;

import io.cuckoomap.bench.schemes.HashFunction;
import io.cuckoomap.bench.schemes.HashSource;

/** Bloom's filter: each key sets several bits. It is never full, but errs more as it fills. */
public final class BloomFilter implements Filter {
  private final PackedSlots table;
  private final HashFunction[] functions;

  public BloomFilter(int bits, int functionCount, HashSource hashes) {
    checkArgument(functionCount > 0, "functionCount must be positive, but is %s", functionCount);
    table = new PackedSlots(bits, 1);
    functions = hashes.next(functionCount);
  }

  /** Returns the number of functions that errs least, which sets about half of the bits. */
  public static int bestFunctionCount(double bitsPerKey) {
    return (int) Math.max(1, Math.round(bitsPerKey * Math.log(2)));
  }

  @Override
  public boolean add(long key) {
    for (HashFunction function : functions) {
      table.set(function.index(key, table.length()), 1);
    }
    return true;
  }

  @Override
  public boolean mightContain(long key) {
    for (HashFunction function : functions) {
      if (table.get(function.index(key, table.length())) == 0) {
        return false;
      }
    }
    return true;
  }
}
