package io.cuckoomap.bench.trace;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.CharMatcher;
import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The lines of a text in any encoding, without the blank ones. The text is read only once. */
final class Lines {
  /** How many bytes are looked at to tell the encoding. */
  private static final int HEAD = 4096;

  /** A line, and its number from 1. */
  record Line(long number, String text) {
    /** Whether it has a comment's mark. A key may start with one too. */
    boolean mayBeComment() {
      String content = Text.strip(text);
      return content.startsWith("#") || content.startsWith("// ");
    }

    /** Whether the mark stands apart, unlike that of a hashtag or a colour. */
    boolean isComment() {
      return mayBeComment() && Text.strip(text).matches("(#+|//)( .*)?");
    }
  }

  private final BufferedReader reader;
  private final boolean readsBytes;
  private final Deque<Line> ahead = new ArrayDeque<>();
  private long linesRead;

  Lines(BufferedInputStream in) throws IOException {
    Charset charset = charsetOf(Unpacker.peek(in, HEAD));
    readsBytes = charset.equals(ISO_8859_1);
    reader = new BufferedReader(new InputStreamReader(in, charset.newDecoder()));
  }

  /** Returns the next line, or null at the end. */
  @Nullable Line next() throws IOException {
    return ahead.isEmpty() ? read() : ahead.remove();
  }

  /** Returns up to that many of the coming lines, without using them up. */
  List<Line> peek(int count) throws IOException {
    while (ahead.size() < count) {
      Line line = read();
      if (line == null) {
        break;
      }
      ahead.add(line);
    }
    return ahead.stream().limit(count).toList();
  }

  void skip(int count) throws IOException {
    for (int i = 0; i < count; i++) {
      next();
    }
  }

  private @Nullable Line read() throws IOException {
    try {
      for (String raw = reader.readLine(); raw != null; raw = reader.readLine()) {
        linesRead++;
        if (raw.indexOf('\0') >= 0) {
          throw new BadTraceException(
              "line %d has a zero byte, so it is not text. Only %s are unpacked",
              linesRead, Unpacker.FORMATS);
        }
        String text = readsBytes ? decode(raw) : raw;
        if (!Text.strip(text).isEmpty()) {
          return new Line(linesRead, text.startsWith("\uFEFF") ? text.substring(1) : text);
        }
      }
      return null;
    } catch (CharacterCodingException e) {
      throw new BadTraceException(
          "it starts as UTF-16 or UTF-32 text, but is damaged or cut short");
    }
  }

  /** Decodes a line as UTF-8. In any other code page its bytes tell keys apart just as well. */
  private static String decode(String bytes) {
    if (CharMatcher.ascii().matchesAllOf(bytes)) {
      return bytes;
    }
    try {
      return UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes.getBytes(ISO_8859_1))).toString();
    } catch (CharacterCodingException e) {
      // Byte A0 is a letter in some code pages, and must not be stripped as a no-break space.
      return bytes.replace('\u00A0', '\uFFFD');
    }
  }

  /** Returns ISO 8859-1, which keeps every byte, for UTF-8 and all other supersets of ASCII. */
  private static Charset charsetOf(byte[] head) {
    String hex = HexFormat.of().formatHex(head);
    if (hex.startsWith("fffe0000") || hex.startsWith("0000feff")) {
      return Charset.forName("UTF-32");
    }
    if (hex.startsWith("fffe") || hex.startsWith("feff")) {
      return hex.startsWith("fffe") ? UTF_16LE : UTF_16BE;
    }
    // Without a byte-order mark, UTF-16 shows in the zero halves of its ASCII characters.
    int littleEndian = 0;
    int bigEndian = 0;
    for (int i = 0; i + 1 < head.length; i += 2) {
      littleEndian += head[i + 1] == 0 ? weightAsText(head[i]) : 0;
      bigEndian += head[i] == 0 ? weightAsText(head[i + 1]) : 0;
    }
    if (Math.max(littleEndian, bigEndian) * 4 <= head.length) {
      return ISO_8859_1;
    }
    return littleEndian > bigEndian ? UTF_16LE : UTF_16BE;
  }

  /** A line end counts most: in many scripts it is a line's only ASCII character. */
  private static int weightAsText(byte character) {
    return character == '\n' || character == '\r' ? 32 : character >= ' ' ? 1 : 0;
  }
}
