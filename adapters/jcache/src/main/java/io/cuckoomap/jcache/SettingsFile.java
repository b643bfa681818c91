package io.cuckoomap.jcache;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.net.URI;
import java.net.URL;
import java.net.URLConnection;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.regex.Pattern;
import javax.cache.CacheException;
import org.jspecify.annotations.Nullable;

/**
 * The properties file that a manager's URI stands for.
 *
 * @param name the file, as messages call it
 * @param entries its keys and values in their order, repeated keys included
 */
record SettingsFile(String name, List<Map.Entry<String, String>> entries) {
  private static final String DEFAULT_RESOURCE = "cuckoomap-jcache.properties";

  /** The forms in which class loaders and application servers locate a local resource. */
  private static final Pattern LOCAL_URL =
      Pattern.compile(
          "(?i)((jar|wsjar):(file|nested):/(?!/[^/])|(vfs|resource|bundleresource):).*");

  /** Reads the file. Only the default one may be missing, and then has no entries. */
  static SettingsFile find(URI uri, ClassLoader classLoader) {
    String scheme = Objects.toString(uri.getScheme(), "").toLowerCase(Locale.ROOT);
    String path = uri.getSchemeSpecificPart();
    boolean looksLikeFile = path.matches("(?i).*\\.(properties|conf|xml|ya?ml|json)");
    try {
      if (scheme.equals("file")) {
        return parse(uri, Files.readAllBytes(uri.isOpaque() ? Path.of(path) : Path.of(uri)));
      }
      if (LOCAL_URL.matcher(uri.toString()).matches()) {
        return parse(uri, read(uri.toURL()));
      }
      if (scheme.equals("classpath") || (scheme.isEmpty() && looksLikeFile)) {
        URL resource = classLoader.getResource(path.replaceFirst("^/+", ""));
        if (resource == null) {
          throw new IOException("it is not on the class path");
        }
        return parse(uri, read(resource));
      }
      if (looksLikeFile) {
        throw new IOException("only local file:, jar: and classpath: URIs are read");
      }
    } catch (IOException | IllegalArgumentException e) {
      throw unreadable(uri, e);
    }
    URL resource = classLoader.getResource(DEFAULT_RESOURCE);
    try {
      return parse(DEFAULT_RESOURCE, resource == null ? new byte[0] : read(resource));
    } catch (IOException | IllegalArgumentException e) {
      throw unreadable(DEFAULT_RESOURCE, e);
    }
  }

  private static CacheException unreadable(Object file, Exception e) {
    String reason = e instanceof NoSuchFileException ? "there is no such file" : e.getMessage();
    return new CacheException("Cannot read the cache settings " + file + ": " + reason, e);
  }

  private static byte[] read(URL url) throws IOException {
    URLConnection connection = url.openConnection();
    // A cached connection would keep its jar open.
    connection.setUseCaches(false);
    try (InputStream in = connection.getInputStream()) {
      return in.readAllBytes();
    }
  }

  private static SettingsFile parse(Object name, byte[] bytes) throws IOException {
    String text = decode(bytes).replace("\uFEFF", "").replace('\u00A0', ' ');
    if (text.indexOf('\0') >= 0) {
      throw new IOException("it is not a text file");
    }
    if (text.stripLeading().startsWith("<")) {
      throw new IOException("it is XML, and a properties file is needed");
    }
    List<Map.Entry<String, String>> entries = new ArrayList<>();
    new Properties() {
      @Override
      public synchronized @Nullable Object put(Object key, Object value) {
        entries.add(Map.entry(key.toString(), value.toString()));
        return null;
      }
    }.load(new StringReader(text));
    return new SettingsFile(name.toString(), entries);
  }

  /** Reads UTF-8, UTF-16 as Windows saves it, and the Latin-1 of older properties files. */
  private static String decode(byte[] bytes) {
    if (bytes.length >= 2
        && ((bytes[0] == (byte) 0xFF && bytes[1] == (byte) 0xFE) || bytes[1] == 0)) {
      return new String(bytes, UTF_16LE);
    }
    if (bytes.length >= 2
        && ((bytes[0] == (byte) 0xFE && bytes[1] == (byte) 0xFF) || bytes[0] == 0)) {
      return new String(bytes, UTF_16BE);
    }
    try {
      return UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException e) {
      return new String(bytes, ISO_8859_1);
    }
  }
}
