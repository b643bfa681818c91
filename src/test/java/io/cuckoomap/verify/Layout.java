package io.cuckoomap.verify;

import io.cuckoomap.verify.Subject.Address;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;

/**
 * The keys of a start state, and the calls that lead to it. Keys are found by trying codes until
 * one hashes to the address asked for, so nothing here knows the hash function.
 */
final class Layout {
  private static final long BYSTANDER_VALUE = -1;

  /** The keys that scenarios call a, b, c and d. */
  final List<Key> named = new ArrayList<>();

  /** The other entries, which no scenario touches. */
  final Map<Key, Long> bystanders = new HashMap<>();

  private final Long[] values = new Long[Call.KEYS];
  private final List<Consumer<Subject>> steps = new ArrayList<>();
  private final BitSet tagPairs = new BitSet();
  private final Subject probe;
  private int nextCode;

  Layout(Subject probe) {
    this.probe = probe;
  }

  Key key(int route, int first, int second) {
    return withOwnTag(route, address -> address.first() == first && address.second() == second);
  }

  Key key(int route, int first) {
    return withOwnTag(route, address -> address.first() == first);
  }

  Key key(int route) {
    return withOwnTag(route, address -> true);
  }

  private Key withOwnTag(int route, Predicate<Address> wanted) {
    Key key = find(wanted.and(at -> at.route() == route && !tagPairs.get(at.tag() / 2)));
    // A search for a tag may also stop at the tag that differs in the last bit.
    tagPairs.set(probe.addressOf(key.code()).tag() / 2);
    return key;
  }

  /** Returns a new key with the other's buckets and tag, but another hash code. */
  Key sameTagAs(Key other) {
    return find(probe.addressOf(other.code())::equals);
  }

  void name(Key... keys) {
    named.addAll(List.of(keys));
  }

  void put(Key... keys) {
    for (Key key : keys) {
      int index = named.indexOf(key);
      long value = index < 0 ? BYSTANDER_VALUE : Call.firstValue(index);
      if (index < 0) {
        bystanders.put(key, value);
      } else {
        values[index] = value;
      }
      then(subject -> subject.apply(Op.PUT, key, 0, value));
    }
  }

  /** Adds bystanders, and returns them. */
  List<Key> fill(int count, int route, int first, int second) {
    List<Key> keys = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      keys.add(key(route, first, second));
    }
    keys.forEach(this::put);
    return keys;
  }

  void fill(int count, int route) {
    for (int i = 0; i < count; i++) {
      put(key(route));
    }
  }

  /** Gives a route's segment a depth and a size, whatever the map would choose. */
  void reshape(int route, int depth, int slots) {
    then(subject -> subject.reshape(route, depth, slots, named.get(0)));
  }

  /** Makes c the one key of a user's class in a {@link Kind#MIXED} map. */
  void singleOutC() {
    then(subject -> subject.singleOut(named.get(2)));
  }

  void remove(List<Key> formerBystanders) {
    for (Key key : formerBystanders) {
      bystanders.remove(key);
      then(subject -> subject.apply(Op.REMOVE, key, 0, 0));
    }
  }

  void then(Consumer<Subject> step) {
    steps.add(step);
  }

  void replay(Subject subject) {
    steps.forEach(step -> step.accept(subject));
  }

  /** Returns the value of each named key in the start state. */
  Long[] values() {
    return values.clone();
  }

  private Key find(Predicate<Address> wanted) {
    for (int limit = nextCode + 1_000_000; nextCode < limit; nextCode++) {
      if (wanted.test(probe.addressOf(nextCode))) {
        return new Key(nextCode++, 0);
      }
    }
    throw new IllegalArgumentException("No key hashes to that address");
  }
}
