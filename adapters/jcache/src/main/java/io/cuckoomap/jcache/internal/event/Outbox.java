package io.cuckoomap.jcache.internal.event;

import static java.util.Objects.requireNonNull;

import io.cuckoomap.jcache.internal.Failures;
import java.util.ArrayDeque;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * The events that one call of a cache has caused, and must deliver once it has let go of the key.
 *
 * <p>Only a thread's outermost call waits for an event's turn. A call that a listener, a loader, a
 * writer or an entry processor makes, of any cache, delivers what is due and leaves the rest to the
 * outermost one. So no thread waits for a turn while it holds a key, runs a load or is in the
 * middle of a delivery. Each also takes its events in the order of their changes, so the oldest
 * event of all can always go ahead, and listeners that write to caches cannot deadlock on each
 * other.
 */
public final class Outbox {
  private static final ThreadLocal<@Nullable Outbox> CURRENT = new ThreadLocal<>();

  private final Queue<Delivery<?>> deliveries = new ArrayDeque<>(2);
  private final @Nullable Outbox outer;
  private final Outbox outermost;

  private Outbox(@Nullable Outbox outer) {
    this.outer = outer;
    this.outermost = outer == null ? this : outer.outermost;
  }

  /** Runs an operation, and then delivers the events that it has published, even if it failed. */
  public static void deliverAfter(Runnable operation) {
    Outbox outbox = new Outbox(CURRENT.get());
    Failures failures = new Failures();
    CURRENT.set(outbox);
    try {
      failures.attempt(operation);
      outbox.deliver(failures);
    } finally {
      CURRENT.set(outbox.outer);
    }
    failures.throwFirst();
  }

  /** Puts an event in the line of its key. It must be called within {@link #deliverAfter}. */
  static void post(Delivery<?> delivery) {
    Outbox outbox = requireNonNull(CURRENT.get());
    delivery.joinLine();
    // One queue for the thread keeps the order of the changes, however the calls are nested.
    outbox.outermost.deliveries.add(delivery);
    if (outbox.outer != null) {
      outbox.deliveries.add(delivery);
    }
  }

  private void deliver(Failures failures) {
    while (!deliveries.isEmpty()) {
      Delivery<?> delivery = deliveries.remove();
      if (!delivery.isDelivered() && (outer == null || delivery.isDue())) {
        failures.attempt(delivery::run);
      }
    }
    // A long outermost call would otherwise hold on to every event of the calls within it.
    Queue<Delivery<?>> all = outermost.deliveries;
    while (!all.isEmpty() && all.element().isDelivered()) {
      all.remove();
    }
  }
}
