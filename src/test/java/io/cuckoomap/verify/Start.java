package io.cuckoomap.verify;

import io.cuckoomap.verify.Subject.Facts;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;

/**
 * The states that scenarios start from. Each has a path that it is about, a call that takes it, and
 * two tests: that the state is as meant, and that a run has taken the path.
 */
public enum Start {
  /** Adding c moves b from its second bucket to its first, and then a the other way round. */
  LONG_PATH(32, 32, Start::longPath, "put c", f -> f.longestPath() == 0, f -> f.longestPath() == 2),

  /** All four keys have one tag and one pair of buckets. Only a and b are present. */
  EQUAL_TAGS(16, 16, Start::equalTags, "put c", f -> f.sameTag() == 2, f -> f.sameTag() >= 2),

  /** The absent b and c have the hash code of a. The present d has only its tag. */
  EQUAL_CODES(16, 16, Start::equalCodes, "put b", f -> f.grouped() == 0, f -> f.grouped() >= 2),

  /** The same with b present, so that removing it or a leaves a group of one. */
  GROUP(16, 16, Start::group, "remove b", f -> f.grouped() == 2, f -> f.grouped() == 0),

  /** As with equal codes, but the segment is so large that an iterator takes a before it copies. */
  LARGE(512, 512, Start::large, "put b", f -> f.grouped() == 0, f -> f.grouped() >= 2),

  /** Every function trims the map, which merges the segments of a and b. */
  TRIMMING_FUNCTION(8, 8, Start::trimming, "compute a", shape(2, 2), shape(1, 0)),

  /** Every function spreads the map, which sends a and b to different segments. */
  SPREADING_FUNCTION(8, 8, Start::spreading, "compute a", shape(1, 0), shape(4, 4)),

  /** The map has no segment yet. */
  EMPTY(8, 16, Start::empty, "put c", f -> f.slots() == 0, f -> f.slots() > 0),

  /** The first segment's two slots hold a and b. */
  TINY(8, 16, Start::tiny, "put c", f -> f.slots() == 2, f -> f.slots() > 2),

  /** The keys have equal tags, and adding c makes their segment begin to keep hash codes. */
  NO_CODES(16, 16, Start::noCodes, "put c", f -> f.keepingCodes() == 0, f -> f.keepingCodes() > 0),

  /** Adding c or d doubles the only segment, as in any small map. */
  ABOUT_TO_DOUBLE(8, 16, Start::oneBucket, "put c", f -> f.slots() == 8, f -> f.slots() == 16),

  /** Removing a key halves the only segment, which has a, b and d. */
  ABOUT_TO_SHRINK(8, 16, Start::sparse, "remove d", f -> f.slots() == 16, f -> f.slots() == 8),

  /** Adding c or d splits the only segment: a and d go one way, b and c the other. */
  FIRST_SPLIT(8, 8, Start::firstSplit, "put c", shape(1, 0), shape(2, 2)),

  /** Adding c parts a from b and doubles the directory. Adding d splits the other segment. */
  DEEPENING_SPLIT(8, 8, Start::twoFull, "put c", shape(2, 2), f -> f.places() == 4),

  /** Adding c or d splits a segment that fills four places: first that of a and d, last b's. */
  WIDE_SPLIT(8, 8, Start::wide, "put c", shape(4, 8), shape(5, 8)),

  /** Removing d merges its and a's segment with that of b and the absent c. Two others remain. */
  MERGE(8, 8, Start::merge, "remove d", shape(4, 4), shape(3, 4)),

  /** The same with one other segment, so that the directory halves. */
  HALVING_MERGE(8, 8, Start::halvingMerge, "remove d", shape(3, 4), shape(2, 2)),

  /** The same with no other segment, so that the directory goes. */
  LAST_MERGE(8, 8, Start::lastMerge, "remove d", shape(2, 2), shape(1, 0)),

  /** The only segment has a, b and d, which spreading sends to different ones. */
  ABOUT_TO_SPREAD(8, 8, Start::oneSegment, "spread", shape(1, 0), shape(4, 4)),

  /** The same, and a writer spreads it if it finds the lock taken. */
  CONTENDED(8, 8, Start::contended, "put c", shape(1, 0), shape(4, 4)),

  /** A presized map's first bucket is full. Adding c or d makes all its planned segments. */
  PRESIZED(8, 32, Start::presized, "put c", f -> f.slots() == 8, f -> f.segments() > 2);

  final int minSlots;
  final int splitSlots;
  final String trigger;

  @SuppressWarnings("ImmutableEnumChecker") // The functions have no state.
  final Consumer<Layout> plan;

  @SuppressWarnings("ImmutableEnumChecker")
  final Predicate<Facts> isAsMeant;

  @SuppressWarnings("ImmutableEnumChecker")
  final Predicate<Facts> hasTakenPath;

  Start(
      int minSlots,
      int splitSlots,
      Consumer<Layout> plan,
      String trigger,
      Predicate<Facts> isAsMeant,
      Predicate<Facts> hasTakenPath) {
    this.minSlots = minSlots;
    this.splitSlots = splitSlots;
    this.plan = plan;
    this.trigger = trigger;
    this.isAsMeant = isAsMeant;
    this.hasTakenPath = hasTakenPath;
  }

  int expectedSize() {
    return this == PRESIZED ? splitSlots + 1 : 0;
  }

  /** Maps of longs have no groups, and only boxed keys go without kept codes. */
  boolean existsIn(Kind kind) {
    return switch (this) {
      case EQUAL_CODES, GROUP, LARGE -> kind == Kind.OBJECT || kind == Kind.MIXED;
      case NO_CODES -> kind == Kind.MIXED;
      default -> true;
    };
  }

  /** Returns whether the path replaces a segment, which makes runs several times as long. */
  boolean resizes() {
    return compareTo(TRIMMING_FUNCTION) >= 0;
  }

  /** Returns whether the path needs a writer to find a lock taken, which only stepping ensures. */
  public boolean needsCollision() {
    return this == CONTENDED;
  }

  private static Predicate<Facts> shape(int segments, int places) {
    return facts -> facts.segments() == segments && facts.places() == places;
  }

  /** Fills three of four buckets, so that the only way to the last is through a and then b. */
  private static void longPath(Layout layout) {
    Key a = layout.key(0, 1, 2);
    Key b = layout.key(0, 3, 2);
    Key d = layout.key(0, 3, 2);
    layout.name(a, b, layout.key(0, 0, 1), d);
    layout.reshape(0, 0, 32);
    List<Key> scaffolding = layout.fill(7, 0, 3, 2);
    layout.put(d, b, a);
    layout.remove(scaffolding);
    layout.fill(7, 0, 2, 1);
    layout.fill(7, 0, 1, 0);
    layout.fill(8, 0, 0, 1);
  }

  private static void equalTags(Layout layout) {
    Key a = layout.key(0, 0, 1);
    Key b = layout.sameTagAs(a);
    layout.name(a, b, layout.sameTagAs(a), layout.sameTagAs(a));
    layout.reshape(0, 0, 16);
    layout.put(a, b);
  }

  private static void equalCodes(Layout layout) {
    Key a = layout.key(0, 0, 1);
    twins(layout, a, layout.sameTagAs(a), 16);
  }

  private static void twins(Layout layout, Key a, Key d, int slots) {
    layout.name(a, new Key(a.code(), 1), new Key(a.code(), 2), d);
    layout.singleOutC();
    layout.reshape(0, 0, slots);
    layout.put(a, d);
  }

  private static void group(Layout layout) {
    equalCodes(layout);
    layout.put(layout.named.get(1));
  }

  private static void large(Layout layout) {
    twins(layout, layout.key(0, 0), layout.key(0, 1), 512);
  }

  private static void trimming(Layout layout) {
    twoKeys(layout, 1, Op.TRIM);
  }

  private static void spreading(Layout layout) {
    twoKeys(layout, 0, Op.SPREAD);
  }

  private static void twoKeys(Layout layout, int depth, Op insideFunctions) {
    Key a = layout.key(1);
    Key b = layout.key(0);
    layout.name(a, b, layout.key(1), layout.key(0));
    layout.reshape(0, depth, 8);
    layout.put(a, b);
    layout.then(subject -> subject.insideFunctions(() -> subject.apply(insideFunctions, a, 0, 0)));
  }

  private static void empty(Layout layout) {
    Key a = layout.key(0, 0, 1);
    layout.name(a, layout.key(1, 1, 0), layout.sameTagAs(a), layout.key(2, 0, 1));
    layout.singleOutC();
  }

  private static void tiny(Layout layout) {
    empty(layout);
    layout.reshape(0, 0, 2);
    layout.put(layout.named.get(0), layout.named.get(1));
  }

  private static void noCodes(Layout layout) {
    equalTags(layout);
    layout.singleOutC();
  }

  private static void oneBucket(Layout layout) {
    Key a = layout.key(0, 0, 1);
    Key b = layout.key(0, 1, 0);
    layout.name(a, b, layout.key(0, 0, 1), layout.key(0, 1, 0));
    layout.reshape(0, 0, 8);
    layout.put(a, b);
    layout.fill(6, 0, 0, 1);
  }

  private static void sparse(Layout layout) {
    threeKeys(layout, 0, 16, 1, 3);
  }

  private static void firstSplit(Layout layout) {
    layout.name(layout.key(0), layout.key(1), layout.key(1), layout.key(0));
    layout.reshape(0, 0, 8);
    fillBesideAAndB(layout, 0, 1);
  }

  private static void twoFull(Layout layout) {
    layout.name(layout.key(0), layout.key(2), layout.key(2), layout.key(1));
    layout.reshape(0, 1, 8);
    fillBesideAAndB(layout, 0, 2);
    layout.fill(4, 1);
    layout.fill(4, 3);
  }

  /** The latest split is at route 7, so an iterator enters the wide segment by its last place. */
  private static void wide(Layout layout) {
    layout.name(layout.key(0), layout.key(6), layout.key(2), layout.key(0));
    for (int depth = 1; depth <= 3; depth++) {
      layout.reshape(7, depth, 8);
    }
    fillBesideAAndB(layout, 4, 2);
  }

  private static void presized(Layout layout) {
    layout.name(layout.key(0), layout.key(1), layout.key(1), layout.key(2));
    fillBesideAAndB(layout, 0, 3);
  }

  private static void fillBesideAAndB(Layout layout, int route, int otherRoute) {
    layout.put(layout.named.get(0), layout.named.get(1));
    layout.fill(3, route);
    layout.fill(3, otherRoute);
  }

  private static void merge(Layout layout) {
    threeKeys(layout, 2, 8, 2, 0);
    layout.fill(1, 1);
    layout.fill(1, 3);
  }

  /** The other segment is too full for a second merge. */
  private static void halvingMerge(Layout layout) {
    threeKeys(layout, 1, 8, 2, 0);
    layout.reshape(0, 2, 8);
    layout.fill(5, 1);
  }

  private static void lastMerge(Layout layout) {
    threeKeys(layout, 1, 8, 1, 0);
    layout.singleOutC();
  }

  private static void oneSegment(Layout layout) {
    threeKeys(layout, 0, 8, 1, 3);
  }

  private static void contended(Layout layout) {
    oneSegment(layout);
    layout.then(Subject::heatUp);
  }

  /** Adds a at route 0, b and d. The absent c has the route of b. */
  private static void threeKeys(Layout layout, int depth, int slots, int routeOfB, int routeOfD) {
    Key a = layout.key(0);
    Key b = layout.key(routeOfB);
    Key d = layout.key(routeOfD);
    layout.name(a, b, layout.key(routeOfB), d);
    layout.reshape(0, depth, slots);
    layout.put(a, b, d);
  }
}
