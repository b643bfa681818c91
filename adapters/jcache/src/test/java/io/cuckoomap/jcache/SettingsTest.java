package io.cuckoomap.jcache;

import static java.nio.charset.StandardCharsets.UTF_8;
import static javax.cache.expiry.Duration.ONE_HOUR;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.net.URI;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Properties;
import java.util.function.Supplier;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import javax.cache.Cache;
import javax.cache.CacheException;
import javax.cache.CacheManager;
import javax.cache.configuration.Configuration;
import javax.cache.configuration.MutableConfiguration;
import javax.cache.expiry.CreatedExpiryPolicy;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SettingsTest extends Fixture {
  private static final int OFFERED = 300;

  @TempDir Path folder;

  private URI file(String text) throws IOException {
    return Files.writeString(folder.resolve("my caches.properties"), text).toUri();
  }

  private static long sizeWhenFull(CacheManager manager, String name) {
    return sizeWhenFull(manager, name, new MutableConfiguration<>());
  }

  private static long sizeWhenFull(
      CacheManager manager, String name, Configuration<Integer, Integer> configuration) {
    Cache<Integer, Integer> cache = manager.createCache(name, configuration);
    for (int key = 0; key < OFFERED; key++) {
      cache.put(key, key);
    }
    return cache.unwrap(CuckooJCache.class).estimatedSize();
  }

  @Test
  void codeWinsOverPropertiesOverTheNameOverTheDefault() throws IOException {
    URI uri =
        file(
            """
            # Comments and the other spellings of a properties file are fine.
            default.maximumSize = 10
            com.example.User$Address.maximum-size: 2_0
            all.maximumSize unbounded
            my\\ cache.MAXIMUMSIZE=25
            coded.maximumSize = 30
            passed.maximumSize = 40
            """);
    Properties properties = new Properties();
    properties.put("cuckoomap.passed.maximumSize", 41);
    properties.put("configLocation", "not ours");
    CacheManager manager = provider.getCacheManager(uri, null, properties);

    assertNull(manager.getCache("coded"));
    assertEquals(10, sizeWhenFull(manager, "other"));
    assertEquals(20, sizeWhenFull(manager, "com.example.User$Address"));
    assertEquals(OFFERED, sizeWhenFull(manager, "all"));
    assertEquals(25, sizeWhenFull(manager, "my cache"));
    assertEquals(41, sizeWhenFull(manager, "passed"));
    assertEquals(
        31, sizeWhenFull(manager, "coded", this.<Integer, Integer>config().setMaximumSize(31)));
    assertEquals(OFFERED, sizeWhenFull(manager, "app.default-update-timestamps-region"));
  }

  @Test
  void lifetimesComeFromCodeThenTheNameThenTheDefault() throws IOException {
    URI uri =
        file(
            """
            default.expireAfterWrite = 1m
            idle.expireAfterAccess = PT50S
            kept.expireAfterWrite = never
            """);
    CacheManager manager = provider.getCacheManager(uri, null);
    List<String> names = List.of("other", "idle", "kept", "default-update-timestamps-region");
    names.forEach(name -> manager.createCache(name, config()).put(1, 1));
    manager
        .createCache(
            "coded", config().setExpiryPolicyFactory(CreatedExpiryPolicy.factoryOf(ONE_HOUR)))
        .put(1, 1);
    Supplier<List<Boolean>> hits =
        () -> names.stream().map(name -> manager.getCache(name).get(1) != null).toList();

    advanceSeconds(40);
    assertEquals(List.of(true, true, true, true), hits.get());
    advanceSeconds(40);
    assertEquals(List.of(false, true, true, true), hits.get());
    advanceSeconds(51);
    assertEquals(List.of(false, false, true, true), hits.get());
    assertEquals(1, manager.getCache("coded").get(1));
  }

  @Test
  void switchesReachTheCache() throws Exception {
    URI uri = file("default.storeByValue = false\ndefault.statisticsEnabled = TRUE");
    Cache<Object, Object> cache =
        provider.getCacheManager(uri, null).createCache("c", new MutableConfiguration<>());
    Object value = new Object();
    cache.put(1, value);

    assertSame(value, cache.get(1));
    assertEquals(1, statistics(cache).getCacheHits());
  }

  @Test
  void theFileIsFoundOnTheClassPathAndInJars() throws IOException {
    Path jar = folder.resolve("app.jar");
    try (ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(jar))) {
      out.putNextEntry(new ZipEntry("cuckoomap-jcache.properties"));
      out.write("default.maximumSize=1".getBytes(UTF_8));
      out.putNextEntry(new ZipEntry("conf/other.properties"));
      out.write("default.maximumSize=2".getBytes(UTF_8));
    }
    try (URLClassLoader loader = new URLClassLoader(new URL[] {jar.toUri().toURL()})) {
      assertEquals(1, sizeWhenFull(provider.getCacheManager(null, loader), "c"));
      assertEquals(1, sizeWhenFull(provider.getCacheManager(URI.create("urn:name"), loader), "c"));
      for (String prefix :
          new String[] {"", "classpath:", "classpath:/", "jar:" + jar.toUri() + "!/"}) {
        URI uri = URI.create(prefix + "conf/other.properties");
        assertEquals(2, sizeWhenFull(provider.getCacheManager(uri, loader), "c"), prefix);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "ISO-8859-1"})
  void editorsEncodingsAreRead(String encoding) throws IOException {
    Charset charset = Charset.forName(encoding);
    String text = "caf\u00e9.maximumSize = 7 \r\n\r\n";
    for (String mark :
        encoding.startsWith("UTF") ? new String[] {"", "\uFEFF"} : new String[] {""}) {
      URI uri = Files.write(folder.resolve("f"), (mark + text).getBytes(charset)).toUri();
      try (CacheManager manager = provider.getCacheManager(uri, null)) {
        assertEquals(7, sizeWhenFull(manager, "caf\u00e9"));
      }
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          a.maximumSize = 10,000               | expected a number
          a.maximumSize = -1                   | 'unbounded'
          a.maximumSize =                      | expected a number
          a.maximumSize = 5 # five             | a.maximumSize = 5 # five
          a.maximumSize = 99999999999999999999 | too large
          a.maxSize = 5                        | is none of [maximumSize,
          maximumSize = 5                      | default.SETTING
          my cache.maximumSize = 5             | backslash before a space
          a.storeByValue = no                  | true or false
          a.maximumSize=1;a.maximumSize=2      | already set
          a.maximumSize = \\u12                | Malformed
          a.expireAfterWrite = 10              | expected a duration
          a.expireAfterWrite = 1s,recordStats  | expected a duration
          a.expireAfterWrite=1s;a.expireAfterAccess=1s | only one
          <config/>                            | it is XML
          """)
  void aBadFileIsRefusedByNameAndCanBeMended(String text, String expected) throws IOException {
    URI uri = file(text.replace(';', '\n'));

    String message =
        assertThrows(CacheException.class, () -> provider.getCacheManager(uri, null)).getMessage();

    assertTrue(message.contains(expected) && message.contains(uri.toString()), message);
    assertEquals(3, sizeWhenFull(provider.getCacheManager(file("a.maximumSize=3"), null), "a"));
  }

  @Test
  void aFileThatIsNamedMustExist() {
    assertRefused(folder.resolve("none.properties").toUri(), "no such file");
    assertRefused(URI.create("classpath:none.properties"), "not on the class path");
    assertRefused(URI.create("none.properties"), "not on the class path");
    assertRefused(URI.create("unknown:none.properties"), "only local");
  }

  private void assertRefused(URI uri, String expected) {
    String message =
        assertThrows(CacheException.class, () -> provider.getCacheManager(uri, null)).getMessage();
    assertTrue(message.contains(expected) && message.contains("none.properties"), message);
  }
}
