package io.cuckoomap.bench.schemes.filters;

import static com.google.common.base.Preconditions.checkArgument;

import io.cuckoomap.bench.schemes.HashFunction;
import io.cuckoomap.bench.schemes.HashSource;
import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.SplittableRandom;

/**
 * A cuckoo hash table of fingerprints, with buckets of four. The keys are not kept, so a
 * fingerprint's other bucket follows from the one it is in and the fingerprint itself. That is
 * partial-key cuckoo hashing, which the map's tags use too.
 */
public final class CuckooFilter implements DeletingFilter {
  public static final int BUCKET_SLOTS = 4;

  private static final int MAX_MOVES = 2000;
  private static final int FREE = 0;
  private static final int NONE = -1;

  private final PackedSlots table;
  private final int buckets;
  private final int fingerprints;
  private final HashFunction bucketHash;
  private final HashFunction fingerprintHash;
  private final SplittableRandom random;

  public CuckooFilter(int slots, int fingerprintBits, HashSource hashes) {
    checkArgument(
        slots >= 2 * BUCKET_SLOTS && Integer.bitCount(slots) == 1,
        "slots must be a power of two from 8, but is %s",
        slots);
    checkArgument(
        fingerprintBits >= 1 && fingerprintBits <= 30,
        "fingerprintBits must be from 1 to 30, but is %s",
        fingerprintBits);
    table = new PackedSlots(slots, fingerprintBits);
    buckets = slots / BUCKET_SLOTS;
    fingerprints = (1 << fingerprintBits) - 1;
    bucketHash = hashes.next();
    fingerprintHash = hashes.next();
    random = new SplittableRandom(hashes.random().nextLong());
  }

  @Override
  public boolean add(long key) {
    int fingerprint = fingerprint(key);
    int bucket = bucketHash.index(key, buckets);
    int other = otherBucket(bucket, fingerprint);
    return place(bucket, fingerprint)
        || place(other, fingerprint)
        || displace(random.nextBoolean() ? bucket : other, fingerprint);
  }

  /** Makes room in a full bucket by a random walk, or leaves the table as it was. */
  private boolean displace(int fullBucket, int fingerprint) {
    var path = new IntArrayList();
    int bucket = fullBucket;
    int homeless = fingerprint;
    while (path.size() < MAX_MOVES) {
      int slot = bucket * BUCKET_SLOTS + random.nextInt(BUCKET_SLOTS);
      path.add(slot);
      homeless = swap(slot, homeless);
      bucket = otherBucket(bucket, homeless);
      if (place(bucket, homeless)) {
        return true;
      }
    }
    // The homeless fingerprint is an earlier key's. Dropping it would cause a false negative.
    while (!path.isEmpty()) {
      homeless = swap(path.popInt(), homeless);
    }
    return false;
  }

  @Override
  public boolean mightContain(long key) {
    return slotOf(key) != NONE;
  }

  @Override
  public boolean remove(long key) {
    int slot = slotOf(key);
    if (slot != NONE) {
      table.set(slot, FREE);
    }
    return slot != NONE;
  }

  private int fingerprint(long key) {
    return 1 + fingerprintHash.index(key, fingerprints);
  }

  /** Leads from either bucket to the other. The distance is never 0, so the two differ. */
  private int otherBucket(int bucket, int fingerprint) {
    return bucket ^ (1 + Math.floorMod(HashCommon.murmurHash3(fingerprint), buckets - 1));
  }

  private int slotOf(long key) {
    int fingerprint = fingerprint(key);
    int bucket = bucketHash.index(key, buckets);
    int slot = find(bucket, fingerprint);
    return slot != NONE ? slot : find(otherBucket(bucket, fingerprint), fingerprint);
  }

  private int find(int bucket, int content) {
    for (int slot = bucket * BUCKET_SLOTS; slot < (bucket + 1) * BUCKET_SLOTS; slot++) {
      if (table.get(slot) == content) {
        return slot;
      }
    }
    return NONE;
  }

  private boolean place(int bucket, int fingerprint) {
    int slot = find(bucket, FREE);
    if (slot != NONE) {
      table.set(slot, fingerprint);
    }
    return slot != NONE;
  }

  private int swap(int slot, int fingerprint) {
    int previous = table.get(slot);
    table.set(slot, fingerprint);
    return previous;
  }
}
