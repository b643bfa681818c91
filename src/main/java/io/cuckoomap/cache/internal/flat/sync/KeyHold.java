package io.cuckoomap.cache.internal.flat.sync;

import io.cuckoomap.internal.sync.Computation;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A hold on a key while a function computes its value outside any lock. Writers of that key wait
 * for it, and readers do not. It is listed among its stripe's {@link HeldKeys}.
 */
public final class KeyHold extends Computation implements HeldKeys {

  public final Object key;
  public final long hash;

  public KeyHold(Object key, long hash) {
    this.key = key;
    this.hash = hash;
  }

  @Override
  public HeldKeys with(KeyHold other) {
    return finished ? other : new KeyHoldTable().with(this).with(other);
  }

  @Override
  public @Nullable HeldKeys without(KeyHold other) {
    return other == this || finished ? null : this;
  }

  @Override
  public boolean includes(long otherHash) {
    return otherHash == hash && !finished;
  }

  @Override
  public void addTo(List<KeyHold> list, long otherHash) {
    if (includes(otherHash)) {
      list.add(this);
    }
  }

  @Override
  public void addTo(List<KeyHold> list) {
    addTo(list, hash);
  }
}
