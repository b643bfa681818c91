package io.cuckoomap.bench.trace;

import static io.cuckoomap.bench.trace.TraceFixture.assertRefused;
import static io.cuckoomap.bench.trace.TraceFixture.read;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import com.google.common.primitives.Bytes;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.compress.compressors.CompressorStreamFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class EncodingTest {
  private static final String TEXT = "café\n/a b\ncafè\ncafé\n/a b\n";
  private static final int[] REQUESTS = {0, 1, 2, 0, 1};

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void theWayAFileIsSavedChangesNothing(String charset) throws IOException {
    for (String text :
        List.of(
            TEXT,
            "\uFEFF" + TEXT,
            TEXT.strip(),
            TEXT.replace("\n", "\r\n"),
            TEXT.replace("\n", "\r"),
            "\n" + TEXT.replace("\n", " \t\n\n\u00A0 "))) {
      assertArrayEquals(REQUESTS, requests(text.getBytes(charset)), text);
      assertArrayEquals(REQUESTS, requests(pack("gz", text.getBytes(charset))), text);
    }
  }

  @Test
  void keysStayApartInOtherEncodings() throws IOException {
    assertArrayEquals(REQUESTS, requests(TEXT.getBytes("windows-1252")));
    assertArrayEquals(REQUESTS, requests(("\uFEFF" + TEXT).getBytes("UTF-32LE")));
    assertArrayEquals(new int[] {0, 1, 0}, requests("東京都庁\n大阪府庁\n東京都庁\n".getBytes(UTF_16LE)));
  }

  @Test
  void aLetterThatLooksLikeANoBreakSpaceStays() throws IOException {
    assertArrayEquals(new int[] {0, 1}, requests("да\nд\n".getBytes("IBM866")));
  }

  @ParameterizedTest
  @CsvSource({"gz, gzip", "xz, xz", "zstd, zstd", "bzip2, bzip2"})
  void unpacksEveryMemberAndNoticesACut(String format, String name) throws IOException {
    byte[] packed = pack(format, TEXT.getBytes(UTF_8));
    assertArrayEquals(REQUESTS, requests(packed));
    assertArrayEquals(
        new int[] {0, 1, 2, 0, 1, 0, 1, 2, 0, 1}, requests(Bytes.concat(packed, packed)));
    for (int length = 10; length < packed.length; length++) {
      byte[] cut = Arrays.copyOf(packed, length);
      assertRefused(() -> read(cut), "the " + name + " data is damaged");
    }
  }

  @Test
  void aZipMustHoldOneFile() throws IOException {
    assertArrayEquals(REQUESTS, requests(zip("logs/", "logs/a.txt", "__MACOSX/logs/._a.txt")));
    assertRefused(() -> read(zip("a.txt", "b.txt")), "several files", "'a.txt' and 'b.txt'");
    assertRefused(() -> read(zip()), "no file");
    assertRefused(() -> read(zip("[Content_Types].xml", "xl/workbook.xml")), "Save it as CSV");
    assertRefused(() -> read(Arrays.copyOf(zip("a.txt"), 45)), "zip data is damaged");
    byte[] damaged = zip("a.txt");
    damaged[Bytes.indexOf(damaged, new byte[] {'P', 'K', 7, 8}) + 4]++;
    assertRefused(() -> read(damaged), "wrong checksum");
  }

  @Test
  void aKeyMayStartLikeASignature() throws IOException {
    assertArrayEquals(new int[] {0, 1, 0}, read("BZh9\nPK\nBZh9\n").requests());
  }

  @Test
  void aBadFileGetsItsCause() {
    byte[] wide = ("\uFEFF" + TEXT).getBytes(UTF_16LE);
    assertRefused(() -> read(""), "empty");
    assertRefused(() -> read(pack("gz", "\uFEFF \r\n\n".getBytes(UTF_8))), "blank lines");
    assertRefused(() -> read(Arrays.copyOf(wide, wide.length - 1)), "UTF-16");
    assertRefused(() -> read(new byte[] {1, 2, 3, 0, 0, 0, 0, 0, 8, 0}), "not text");
  }

  private static int[] requests(byte[] bytes) throws IOException {
    return read(bytes).requests();
  }

  private static byte[] pack(String format, byte[] bytes) throws IOException {
    var packed = new ByteArrayOutputStream();
    try (OutputStream out =
        new CompressorStreamFactory().createCompressorOutputStream(format, packed)) {
      out.write(bytes);
    }
    return packed.toByteArray();
  }

  private static byte[] zip(String... names) throws IOException {
    var packed = new ByteArrayOutputStream();
    try (var out = new ZipOutputStream(packed)) {
      for (String name : names) {
        out.putNextEntry(new ZipEntry(name));
        out.write(name.endsWith("/") ? new byte[0] : TEXT.getBytes(UTF_8));
      }
    }
    return packed.toByteArray();
  }
}
