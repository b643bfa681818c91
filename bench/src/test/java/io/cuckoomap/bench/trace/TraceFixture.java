package io.cuckoomap.bench.trace;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import org.junit.jupiter.api.function.Executable;

/** Reads traces from memory. */
final class TraceFixture {
  private TraceFixture() {}

  static Trace read(byte[] bytes) throws IOException {
    return read(bytes, null, null);
  }

  static Trace read(String text) throws IOException {
    return read(text, null, null);
  }

  static Trace read(String text, String key, String weight) throws IOException {
    return read(text.getBytes(UTF_8), key, weight);
  }

  private static Trace read(byte[] bytes, String key, String weight) throws IOException {
    return Trace.read(
        new ByteArrayInputStream(bytes),
        bytes.length,
        new ReadOptions(key, weight, null, Long.MAX_VALUE),
        new MemoryBudget(Long.MAX_VALUE, weight != null),
        Progress.to(new PrintWriter(Writer.nullWriter())));
  }

  static void assertRefused(Executable reading, String... parts) {
    assertContains(assertThrows(IOException.class, reading).getMessage(), parts);
  }

  static void assertContains(Object text, String... parts) {
    for (String part : parts) {
      assertTrue(text.toString().contains(part), () -> "No \"" + part + "\" in: " + text);
    }
  }
}
