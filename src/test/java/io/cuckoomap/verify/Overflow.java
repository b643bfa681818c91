package io.cuckoomap.verify;

import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * Counts the calls that the library of {@link OverflowLoader} makes, and has the stack overflow at
 * a chosen one. It counts for one thread at a time, and lets others pass. The public methods are
 * that library's hooks.
 */
public final class Overflow {
  /** How much stack is left after the overflow. A real thread has something in between. */
  enum Afterwards {
    /** Every later call succeeds. */
    PLENTY,
    /** Every later call overflows too, be it in a {@code finally} block. */
    NONE
  }

  @SuppressWarnings("StaticAssignmentOfThrowable") // A stack trace would cost more than the run.
  private static final StackOverflowError ERROR = new StackOverflowError("injected");

  private static Thread counted;
  private static Runnable insteadOfParking = Overflow::refuseToPark;
  private static long calls;
  private static long firstFailing = Long.MAX_VALUE;
  private static long lastFailing;
  private static BitSet besideStores;

  private Overflow() {}

  /** Returns how many calls the action makes. */
  static long callsOf(Runnable action) {
    counted = Thread.currentThread();
    calls = 0;
    action.run();
    return calls;
  }

  /** Returns the numbers, from 0, of all the action's calls. */
  static int[] everyCall(Runnable action) {
    return IntStream.range(0, (int) callsOf(action)).toArray();
  }

  /** Returns those of the calls just before and after a store. The rest find the same memory. */
  static int[] callsBesideStores(Runnable action) {
    besideStores = new BitSet();
    try {
      long count = callsOf(action);
      return besideStores.stream().filter(call -> call < count).toArray();
    } finally {
      besideStores = null;
    }
  }

  /** Runs the action with an overflow at a call, and returns whether that came out of it. */
  static boolean escapes(int call, Afterwards afterwards, Runnable action) {
    counted = Thread.currentThread();
    calls = 0;
    firstFailing = call;
    lastFailing = afterwards == Afterwards.PLENTY ? call : Long.MAX_VALUE;
    try {
      action.run();
    } catch (StackOverflowError e) {
      if (e != ERROR) {
        throw e;
      }
      return true;
    } finally {
      firstFailing = Long.MAX_VALUE;
    }
    if (calls <= call) {
      throw new AssertionError("The action made only " + calls + " calls this time");
    }
    return false;
  }

  static void insteadOfParking(Runnable action) {
    insteadOfParking = action;
  }

  static void forbidParking() {
    insteadOfParking = Overflow::refuseToPark;
  }

  public static void beforeCall() {
    if (Thread.currentThread() != counted) {
      return;
    }
    long call = calls++;
    if (call >= firstFailing && call <= lastFailing) {
      throw ERROR;
    }
  }

  public static void stored() {
    if (besideStores != null && Thread.currentThread() == counted) {
      besideStores.set((int) Math.max(calls - 1, 0), (int) calls + 1);
    }
  }

  public static void park() {
    insteadOfParking.run();
  }

  private static void refuseToPark() {
    throw new AssertionError("The only thread waits, for a lock, a pin or a key that was left");
  }
}
