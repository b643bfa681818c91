package io.cuckoomap.internal.sync;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Any number of reservations in a chained hash table, so that thousands of functions can run at
 * once on a small map. Each change is a single store of a finished link, which an overflow of the
 * stack cannot leave half done.
 */
final class ReservationTable implements Reservations {
  private static final int MIN_CHAINS = 2;

  private static final class Link {
    final Reservation reservation;
    @Nullable Link next;

    Link(Reservation reservation, @Nullable Link next) {
      this.reservation = reservation;
      this.next = next;
    }
  }

  private @Nullable Link[] chains = new Link[MIN_CHAINS];
  private int links;

  @Override
  public Reservations with(Reservation reservation) {
    if (links >= 2 * chains.length) {
      return copy(4 * chains.length).with(reservation);
    }
    int index = indexOf(reservation.code);
    chains[index] = new Link(reservation, chains[index]);
    links++;
    return this;
  }

  @Override
  public @Nullable Reservations withoutIdle(long code) {
    int index = indexOf(code);
    Link previous = null;
    for (Link link = chains[index]; link != null; link = link.next) {
      if (!link.reservation.isIdle()) {
        previous = link;
        continue;
      }
      if (previous == null) {
        chains[index] = link.next;
      } else {
        previous.next = link.next;
      }
      links--;
    }
    try {
      return links == 0 ? null : links < chains.length / 8 ? copy(chains.length / 4) : this;
    } catch (OutOfMemoryError e) {
      // The caller's write has taken effect, and must not fail for a smaller table.
      return this;
    }
  }

  @Override
  public boolean includes(long code) {
    for (Link link = chains[indexOf(code)]; link != null; link = link.next) {
      if (link.reservation.includes(code)) {
        return true;
      }
    }
    return false;
  }

  @Override
  public void addTo(List<Reservation> list, long code) {
    for (Link link = chains[indexOf(code)]; link != null; link = link.next) {
      link.reservation.addTo(list, code);
    }
  }

  @Override
  public void addTo(List<Reservation> list) {
    for (Link chain : chains) {
      for (Link link = chain; link != null; link = link.next) {
        link.reservation.addTo(list);
      }
    }
  }

  private ReservationTable copy(int chainCount) {
    ReservationTable copy = new ReservationTable();
    copy.chains = new Link[chainCount];
    List<Reservation> open = new ArrayList<>(links);
    addTo(open);
    for (Reservation reservation : open) {
      copy.with(reservation);
    }
    return copy;
  }

  private int indexOf(long code) {
    // The upper half of the product depends on all of the code, whatever its stride.
    return (int) (((code ^ (code >>> 32)) * 0x9E3779B97F4A7C15L) >>> 32) & (chains.length - 1);
  }
}
