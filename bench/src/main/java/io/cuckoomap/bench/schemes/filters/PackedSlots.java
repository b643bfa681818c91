package io.cuckoomap.bench.schemes.filters;

import static com.google.common.base.Preconditions.checkArgument;

/** An array of unsigned numbers of a few bits each, with no padding between them. */
final class PackedSlots {
  private final long[] words;
  private final int length;
  private final int width;
  private final long mask;

  PackedSlots(int length, int width) {
    checkArgument(length > 0, "the size must be positive, but is %s", length);
    this.length = length;
    this.width = width;
    mask = (1L << width) - 1;
    words = new long[Math.toIntExact(((long) length * width + Long.SIZE - 1) / Long.SIZE)];
  }

  int length() {
    return length;
  }

  int get(int index) {
    long start = (long) index * width;
    int word = (int) (start >>> 6);
    int offset = (int) start & 63;
    long value = words[word] >>> offset;
    if (offset + width > Long.SIZE) {
      value |= words[word + 1] << (Long.SIZE - offset);
    }
    return (int) (value & mask);
  }

  void set(int index, int value) {
    long start = (long) index * width;
    int word = (int) (start >>> 6);
    int offset = (int) start & 63;
    long changed = get(index) ^ value;
    words[word] ^= changed << offset;
    if (offset + width > Long.SIZE) {
      words[word + 1] ^= changed >>> (Long.SIZE - offset);
    }
  }
}
