package io.cuckoomap.cache.internal.flat.sync;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The {@link KeyHold}s of one stripe, which is usually just one. No method runs user code, each
 * needs the stripe's lock, and each passes over holds that have finished: an owner that ran out of
 * stack leaves its own behind.
 */
public sealed interface HeldKeys permits KeyHold, KeyHoldTable {
  /** Returns these and one more. It may change and return this object. */
  HeldKeys with(KeyHold hold);

  /** Returns these but for one, or null if none is left. It may change and return this object. */
  @Nullable HeldKeys without(KeyHold hold);

  /** Returns whether a key of the hash is held. */
  boolean includes(long hash);

  /** Adds the holds for keys of the hash to a list. */
  void addTo(List<KeyHold> list, long hash);

  void addTo(List<KeyHold> list);
}
