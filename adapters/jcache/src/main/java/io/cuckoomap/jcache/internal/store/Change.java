package io.cuckoomap.jcache.internal.store;

import io.cuckoomap.jcache.internal.Copier;
import org.jspecify.annotations.Nullable;

/**
 * One atomic operation on a key: what it found, and what it decided. The decision takes effect when
 * the operation returns, and the last one counts.
 */
public final class Change<V> {
  enum Decision {
    NONE,
    ACCESS,
    PUT,
    /** Stores like a put, but is not counted as one. */
    LOAD,
    REMOVE,
    /** Removes, but is neither published nor counted. */
    DISCARD
  }

  private final Copier<V> values;

  /** What the table held, or null if the key had no live value. */
  @Nullable Object before;

  Decision decision = Decision.NONE;

  /** What is to be stored. Reset to null if it turns out to be expired from the start. */
  @Nullable Item item;

  boolean countsAsGet;

  Change(Copier<V> values) {
    this.values = values;
  }

  /** Returns whether the key had a value. */
  public boolean existed() {
    return before != null;
  }

  /** Returns whether the key had a value, and has that counted as a hit or a miss. */
  public boolean lookUp() {
    countsAsGet = true;
    return existed();
  }

  /** Returns the value that the key had. In a cache that stores by value, each call copies it. */
  public @Nullable V oldValue() {
    return before == null ? null : values.fromContent(Item.contentOf(before));
  }

  /** Returns whether the operation decided to put or to remove. */
  public boolean isWrite() {
    return decision == Decision.PUT || decision == Decision.REMOVE;
  }

  public void access() {
    decide(Decision.ACCESS, null);
  }

  public void put(Item item) {
    decide(Decision.PUT, item);
  }

  public void load(Item item) {
    decide(Decision.LOAD, item);
  }

  public void remove() {
    decide(Decision.REMOVE, null);
  }

  void discard() {
    decide(Decision.DISCARD, null);
  }

  private void decide(Decision decision, @Nullable Item item) {
    this.decision = decision;
    this.item = item;
  }
}
