package io.cuckoomap.bench.trace;

import com.github.luben.zstd.ZstdInputStream;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.HexFormat;
import java.util.List;
import java.util.zip.CRC32;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipArchiveInputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.jspecify.annotations.Nullable;
import org.tukaani.xz.XZInputStream;

/** Undoes compression. It goes by the first bytes, since a pipe has no name. */
final class Unpacker {
  static final String FORMATS = "gzip, xz, zstd, bzip2 and a zip of one file";

  private static final int BUFFER = 1 << 16;
  private static final int SIGNATURE_BYTES = 10;

  /** Enough for a compressed file in a zip. Without a bound, an archive could unpack for ever. */
  private static final int MAX_LAYERS = 3;

  private interface Decoder {
    InputStream open(InputStream packed) throws IOException;
  }

  /** A format, whose signature is a pattern of the first bytes in hexadecimal. */
  private record Format(String name, String signature, Decoder decoder) {}

  private static final List<Format> ALL =
      List.of(
          new Format("gzip", "1f8b", Unpacker::gzip),
          new Format("xz", "fd377a585a00", XZInputStream::new),
          // pzstd starts with a skippable frame, and zstd --long needs a larger window.
          new Format("zstd", "28b52ffd|5.2a4d18", in -> new ZstdInputStream(in).setLongMax(31)),
          // "BZh" alone could start a key, so the signature takes in the first block's too.
          new Format(
              "bzip2",
              "425a683.(314159265359|177245385090)",
              in -> new BZip2CompressorInputStream(in, true)),
          new Format("zip", "504b(0304|0506)", OnlyZipEntry::new));

  private Unpacker() {}

  static BufferedInputStream unpack(InputStream raw) throws IOException {
    var in = new BufferedInputStream(raw, BUFFER);
    for (int layer = 0; layer < MAX_LAYERS; layer++) {
      Format format = formatOf(peek(in, SIGNATURE_BYTES));
      if (format == null) {
        break;
      }
      in = new BufferedInputStream(new Unpacked(format, in), BUFFER);
    }
    return in;
  }

  static byte[] peek(BufferedInputStream in, int length) throws IOException {
    in.mark(length);
    byte[] head = in.readNBytes(length);
    in.reset();
    return head;
  }

  private static @Nullable Format formatOf(byte[] head) {
    String hex = HexFormat.of().formatHex(head);
    return ALL.stream().filter(f -> hex.matches("(" + f.signature + ").*")).findAny().orElse(null);
  }

  private static InputStream gzip(InputStream packed) throws IOException {
    // The JDK looks for a further member only if bytes are available, which in a pipe is luck.
    var alwaysAvailable =
        new BufferedInputStream(packed) {
          @Override
          public synchronized int available() {
            return 1;
          }
        };
    return new GZIPInputStream(alwaysAvailable, BUFFER);
  }

  /** A stream that is only ever read in blocks. */
  private abstract static class BlockStream extends InputStream {
    @Override
    public abstract int read(byte[] buffer, int offset, int length) throws IOException;

    @Override
    public int read() throws IOException {
      byte[] one = readNBytes(1);
      return one.length == 0 ? -1 : Byte.toUnsignedInt(one[0]);
    }
  }

  /** Names the format in a decoder's complaints, which are often bare. */
  private static final class Unpacked extends BlockStream {
    private final Format format;
    private final InputStream decoded;

    Unpacked(Format format, InputStream packed) throws IOException {
      this.format = format;
      try {
        decoded = format.decoder.open(packed);
      } catch (IOException e) {
        throw explained(e);
      }
    }

    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
      try {
        return decoded.read(buffer, offset, length);
      } catch (IOException e) {
        throw explained(e);
      }
    }

    @Override
    public void close() throws IOException {
      decoded.close();
    }

    private IOException explained(IOException e) {
      String detail = e.getMessage() == null ? "" : " (" + e.getMessage() + ")";
      return e instanceof BadTraceException
          ? e
          : new BadTraceException("the %s data is damaged or cut short%s", format.name, detail);
    }
  }

  /** The one file of a zip. A second is an error, as either could be the trace. */
  private static final class OnlyZipEntry extends BlockStream {
    private final ZipArchiveInputStream zip;
    private final ZipArchiveEntry entry;
    private final CRC32 checksum = new CRC32();

    OnlyZipEntry(InputStream packed) throws IOException {
      // The JDK's reader fails on some zips that were made from a pipe.
      zip = new ZipArchiveInputStream(packed, "UTF-8", true, true);
      ZipArchiveEntry first = nextFile();
      if (first == null) {
        throw new BadTraceException("the zip holds no file");
      }
      if (first.getName().matches("\\[Content_Types].xml|mimetype|(_rels|docProps|xl)/.*")) {
        throw new BadTraceException("it is a spreadsheet or a document. Save it as CSV");
      }
      if (!zip.canReadEntryData(first)) {
        throw new BadTraceException(
            "the zip is encrypted, or packed in a rare way. Unpack it first");
      }
      entry = first;
    }

    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
      int count = zip.read(buffer, offset, length);
      if (count >= 0) {
        checksum.update(buffer, offset, count);
        return count;
      }
      ZipArchiveEntry second = nextFile();
      if (second != null) {
        throw new BadTraceException(
            "the zip holds several files, such as %s and %s. Unpack the one to replay",
            Text.quote(entry.getName()), Text.quote(second.getName()));
      }
      // The reader checks no checksum, and learns this one only on passing the entry's end.
      if (checksum.getValue() != entry.getCrc()) {
        throw new IOException("wrong checksum");
      }
      return count;
    }

    @Override
    public void close() throws IOException {
      zip.close();
    }

    /** Passes over folders, and the files that macOS adds. */
    private @Nullable ZipArchiveEntry nextFile() throws IOException {
      for (var next = zip.getNextEntry(); next != null; next = zip.getNextEntry()) {
        if (!next.isDirectory() && !next.getName().matches("__MACOSX/.*|(.*/)?\\.DS_Store")) {
          return next;
        }
      }
      return null;
    }
  }
}
