package io.cuckoomap.bench.trace;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.Hashing;
import com.google.common.io.CountingInputStream;
import io.cuckoomap.bench.trace.RequestReader.Request;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A sequence of requests, with the keys numbered in the order of their first appearance. */
final class Trace {
  private static final int CHECK_STEP = 1 << 16;

  /** 1.000 is one or a thousand, depending on the country. */
  private static final Pattern GROUPED = Pattern.compile("\\d{1,3}[.,]\\d{3}");

  private final IntArrayList requests = new IntArrayList();
  private final IntArrayList weights = new IntArrayList();
  private final Notes notes = new Notes();
  private int distinctKeys;
  private long weightOfKeys;

  private Trace() {}

  /** Reads a trace of that many bytes, or 0 if its length is not known. */
  static Trace read(
      InputStream in, long length, ReadOptions options, MemoryBudget budget, Progress progress)
      throws IOException {
    var trace = new Trace();
    var counted = new CountingInputStream(in);
    // Keeping a hash in place of each key makes the memory independent of the keys' length.
    var numbers = new Long2IntOpenHashMap();
    try (var unpacked = Unpacker.unpack(counted)) {
      var reader = RequestReader.of(new Lines(unpacked), options, trace.notes);
      while (trace.size() < options.limit()) {
        Request request = reader.next();
        if (request == null) {
          break;
        }
        long hash =
            Hashing.farmHashFingerprint64().hashBytes(request.key().getBytes(UTF_8)).asLong();
        trace.add(numbers.computeIfAbsent(hash, unused -> numbers.size()), request, options);
        if (trace.size() % CHECK_STEP == 0) {
          double share = length == 0 ? 0 : Math.min(1, (double) counted.getCount() / length);
          trace.checkRoom(share, options, budget);
          progress.update(() -> trace.describeReading(share));
        }
      }
    }
    if (trace.size() == 0) {
      throw new BadTraceException("no line has a key. %s", String.join(" ", trace.notes.choices()));
    }
    trace.requests.trim();
    trace.weights.trim();
    return trace;
  }

  int size() {
    return requests.size();
  }

  /** Returns the number of each request's key. The array is not a copy. */
  int[] requests() {
    return requests.elements();
  }

  /** Returns each request's weight, or null if none was asked for. The array is not a copy. */
  int @Nullable [] weights() {
    return weights.isEmpty() ? null : weights.elements();
  }

  int distinctKeys() {
    return distinctKeys;
  }

  /** Returns the capacity that holds every key, each with the weight of its first request. */
  long fullCapacity() {
    return weightOfKeys;
  }

  Notes notes() {
    return notes;
  }

  private void add(int key, Request request, ReadOptions options) throws BadTraceException {
    int weight = 1;
    if (options.weight() != null) {
      // A cache never evicts an entry of weight 0, so it would keep those for nothing.
      weight = Math.max(1, weightOf(request));
      weights.add(weight);
    }
    requests.add(key);
    if (key == distinctKeys) {
      distinctKeys++;
      weightOfKeys += weight;
    }
  }

  private static int weightOf(Request request) throws BadTraceException {
    String text = request.weight();
    // Web servers log a response without a body as a dash.
    if (text.equals("-")) {
      return 0;
    }
    try {
      int weight = new BigDecimal(text.replace(',', '.')).intValueExact();
      if (weight >= 0 && !GROUPED.matcher(text).matches()) {
        return weight;
      }
    } catch (NumberFormatException | ArithmeticException e) {
      throw badWeight(request);
    }
    throw badWeight(request);
  }

  private static BadTraceException badWeight(Request request) {
    return new BadTraceException(
        "line %d has the weight %s. It must be a whole number from 0 to %d, with no unit or thousands separator",
        request.lineNumber(), Text.quote(request.weight()), Integer.MAX_VALUE);
  }

  /** Takes the share of the file that has been read, or 0 if that is not known. */
  private void checkRoom(double share, ReadOptions options, MemoryBudget budget)
      throws BadTraceException {
    // The start of a file may be denser than the rest, so a forecast needs a fair sample and
    // margin.
    if (share > 0 && size() > budget.maxRequests() / 10) {
      long forecast = Math.min(options.limit(), (long) (size() / share));
      if (forecast > 1.5 * budget.maxRequests()) {
        budget.require(
            forecast,
            distinctKeys,
            0,
            String.format(
                Locale.ROOT, "to judge by its start it has about %,d requests", forecast));
      }
    }
    budget.require(
        size(),
        distinctKeys,
        0,
        String.format(
            Locale.ROOT, "it has at least %,d requests for %,d keys", size(), distinctKeys));
  }

  private String describeReading(double share) {
    return String.format(Locale.ROOT, "Reading: %,d requests", size())
        + (share > 0 ? ", " + (int) (100 * share) + "%" : "");
  }
}
