package io.cuckoomap.cache.internal.policy;

import static io.cuckoomap.cache.internal.policy.Marks.AGE_BANDS;
import static io.cuckoomap.cache.internal.policy.Marks.KINDS;
import static io.cuckoomap.cache.internal.policy.Marks.LEVELS;

/**
 * Learns what each {@linkplain Marks kind} of key is worth keeping.
 *
 * <p>A kind's <em>rate</em> is the uses that its keys got, divided by the ticks that keys spent in
 * it. Keys in the {@link History} count too, so the rates describe the workload and not what the
 * cache chose to keep. A key that goes unused passes through the older kinds of its level. Its
 * <em>worth</em> is the hits per tick that keeping it yields if it is dropped at the best moment on
 * that way: the Gittins index. Where rates fall with age, evicting the least worth is like LRU.
 * Where they rise with level, it is like LFU. In a loop they peak at one age, and it keeps the keys
 * that are nearest to it.
 *
 * <p>All races are harmless: a lost count or a stale worth only blurs an estimate.
 */
final class ReuseModel {
  /**
   * Evidence fades once this many uses are expected of newer evidence. So a busy kind follows a
   * change at once, and a rare kind remembers long enough to be measured.
   */
  private static final float USES_REMEMBERED = 32;

  /**
   * A key is worth at least this share of an equally old key one level down. A loop lifts all its
   * keys into a kind that nothing is known about yet, just when they have proved their use.
   */
  private static final float INHERITED_SHARE = 0.75f;

  /** The ticks in which a kind is assumed to get one use, until there is evidence. */
  private static final float[] ASSUMED_TICKS = new float[KINDS];

  static {
    for (int kind = 0; kind < KINDS; kind++) {
      int age = Marks.firstAge(kind % AGE_BANDS) + Marks.TICKS_PER_TURNOVER / 4;
      int level = kind / AGE_BANDS;
      ASSUMED_TICKS[kind] = (float) (age / (2 * Math.sqrt(level + 1)));
    }
  }

  private final float[] uses = new float[KINDS];
  private final float[] ticks = new float[KINDS];

  /** One level longer than the others, so that the mark of a group is worth 0. */
  private final char[] worths = new char[KINDS + AGE_BANDS];

  ReuseModel() {
    // Uses within a tick go unseen. A new key may be having a burst of them, so it is kept.
    worths[0] = Character.MAX_VALUE;
    rank();
  }

  /** Returns a number that orders kinds by worth. */
  int worth(int kind) {
    return worths[kind];
  }

  void recordUse(int kind) {
    uses[kind]++;
  }

  /** Takes in how many keys of each kind there were during the last {@code elapsed} ticks. */
  void learn(float[] population, int elapsed, float leastFading) {
    for (int kind = 0; kind < KINDS; kind++) {
      float spent = population[kind] * elapsed;
      ticks[kind] += spent;
      float fading = Math.min(1, rate(kind) * spent / USES_REMEMBERED) + leastFading;
      float kept = survival(fading);
      // Evidence that has all but faded is dropped: arithmetic on subnormal numbers is slow.
      uses[kind] = uses[kind] < 1e-6f ? 0 : uses[kind] * kept;
      ticks[kind] = ticks[kind] < 1e-6f ? 0 : ticks[kind] * kept;
    }
    rank();
  }

  private float rate(int kind) {
    return (uses[kind] + 1) / (ticks[kind] + ASSUMED_TICKS[kind]);
  }

  /**
   * Computes every worth, from the oldest band down. The best stay from a band is that band, joined
   * with each following best stay that pays better than it does so far.
   */
  private void rank() {
    float[] hits = new float[AGE_BANDS];
    float[] time = new float[AGE_BANDS];
    int[] end = new int[AGE_BANDS];
    float[] worth = new float[AGE_BANDS];
    for (int level = 0; level < LEVELS; level++) {
      for (int band = AGE_BANDS - 1; band > 0; band--) {
        int kind = level * AGE_BANDS + band;
        float rate = rate(kind);
        hits[band] = chanceOfUse(rate * (Marks.firstAge(band + 1) - Marks.firstAge(band)));
        time[band] = hits[band] / rate;
        int next = band + 1;
        while (next < AGE_BANDS && hits[next] * time[band] > hits[band] * time[next]) {
          float unused = 1 - hits[band];
          hits[band] += unused * hits[next];
          time[band] += unused * time[next];
          next = end[next];
        }
        end[band] = next;
        worth[band] = Math.max(hits[band] / time[band], INHERITED_SHARE * worth[band]);
        worths[kind] = encode(worth[band]);
      }
      if (level > 0) {
        // Half a tick passes, on average, before the first band in which a use can be seen.
        float waiting = hits[1] / (time[1] + 0.5f);
        worths[level * AGE_BANDS] = encode(Math.max(waiting, INHERITED_SHARE * worth[1]));
      }
    }
  }

  /** Divides a worth by a square root. The bits of a float are close to its logarithm. */
  static int divideByRoot(int worth, int square) {
    return Math.max(0, worth - (encode(square) - encode(1)) / 2);
  }

  /** Positive floats are ordered as their bits are. */
  private static char encode(float worth) {
    return (char) (Float.floatToRawIntBits(worth) >>> 15);
  }

  /** Approximates {@code 1 - exp(-x)}, without losing precision for a small x. */
  private static float chanceOfUse(float expectedUses) {
    float odds = expectedUses * (1 + expectedUses / 2);
    return odds / (1 + odds);
  }

  /** Approximates {@code exp(-x)}. */
  private static float survival(float fading) {
    return 1 - chanceOfUse(fading);
  }
}
