package io.cuckoomap.cache.internal.flat.sync;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Any number of holds in a chained hash table, so that thousands of functions can run at once on a
 * small map. Each change is a single store of finished links, which an overflow of the stack cannot
 * leave half done.
 */
final class KeyHoldTable implements HeldKeys {
  private static final int MIN_CHAINS = 2;

  private static final class Link {
    final KeyHold hold;
    final @Nullable Link next;

    Link(KeyHold hold, @Nullable Link next) {
      this.hold = hold;
      this.next = next;
    }
  }

  private @Nullable Link[] chains = new Link[MIN_CHAINS];
  private int links;

  @Override
  public HeldKeys with(KeyHold hold) {
    if (links >= 2 * chains.length) {
      return copy(4 * chains.length).with(hold);
    }
    int index = indexOf(hold.hash);
    chains[index] = new Link(hold, chains[index]);
    links++;
    return this;
  }

  @Override
  public @Nullable HeldKeys without(KeyHold hold) {
    int index = indexOf(hold.hash);
    Link kept = null;
    int dropped = 0;
    for (Link link = chains[index]; link != null; link = link.next) {
      if (link.hold == hold || link.hold.finished) {
        dropped++;
      } else {
        kept = new Link(link.hold, kept);
      }
    }
    chains[index] = kept;
    links -= dropped;
    if (links == 0) {
      return null;
    }
    return links < chains.length / 8 ? copy(chains.length / 4) : this;
  }

  @Override
  public boolean includes(long hash) {
    for (Link link = chains[indexOf(hash)]; link != null; link = link.next) {
      if (link.hold.includes(hash)) {
        return true;
      }
    }
    return false;
  }

  @Override
  public void addTo(List<KeyHold> list, long hash) {
    for (Link link = chains[indexOf(hash)]; link != null; link = link.next) {
      link.hold.addTo(list, hash);
    }
  }

  @Override
  public void addTo(List<KeyHold> list) {
    for (Link chain : chains) {
      for (Link link = chain; link != null; link = link.next) {
        link.hold.addTo(list);
      }
    }
  }

  private KeyHoldTable copy(int chainCount) {
    KeyHoldTable copy = new KeyHoldTable();
    copy.chains = new Link[chainCount];
    List<KeyHold> open = new ArrayList<>(links);
    addTo(open);
    for (KeyHold hold : open) {
      copy.with(hold);
    }
    return copy;
  }

  private int indexOf(long hash) {
    return Long.hashCode(hash) & (chains.length - 1);
  }
}
