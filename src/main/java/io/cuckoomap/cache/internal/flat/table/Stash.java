package io.cuckoomap.cache.internal.flat.table;

import io.cuckoomap.internal.collision.Group;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A stripe's entries that found no slot while the table could not grow: an immutable array of
 * groups, ordered by hash. Nearly every stripe has none, and the next resize drains it.
 */
public final class Stash<K, V> {
  private final Group<?, ?>[] groups;

  private Stash(Group<?, ?>[] groups) {
    this.groups = groups;
  }

  /** Returns a stash of one or more groups that are in ascending order of hash. */
  public static <K, V> Stash<K, V> of(List<Group<K, V>> groups) {
    return new Stash<>(groups.toArray(new Group<?, ?>[0]));
  }

  public int size() {
    return groups.length;
  }

  @SuppressWarnings("unchecked") // Only of() and with() add groups.
  public Group<K, V> get(int index) {
    return (Group<K, V>) groups[index];
  }

  public @Nullable Group<K, V> find(long hash) {
    int index = indexOf(hash);
    return index < 0 ? null : get(index);
  }

  /** Returns a stash with the group, in place of any other of its hash. */
  public Stash<K, V> with(Group<K, V> group) {
    int index = indexOf(group.code);
    Group<?, ?>[] copy = Arrays.copyOf(groups, index < 0 ? size() + 1 : size());
    if (index < 0) {
      index = ~index;
      System.arraycopy(groups, index, copy, index + 1, size() - index);
    }
    copy[index] = group;
    return new Stash<>(copy);
  }

  /** Returns a stash without the hash's group, which this one has, or null for none. */
  public @Nullable Stash<K, V> without(long hash) {
    if (size() == 1) {
      return null;
    }
    int index = indexOf(hash);
    Group<?, ?>[] copy = Arrays.copyOf(groups, size() - 1);
    System.arraycopy(groups, index + 1, copy, index, copy.length - index);
    return new Stash<>(copy);
  }

  /** Returns the index of the hash's group, or the complement of the index where it belongs. */
  private int indexOf(long hash) {
    int low = 0;
    int high = size();
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (groups[middle].code == hash) {
        return middle;
      } else if (groups[middle].code < hash) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return ~low;
  }
}
