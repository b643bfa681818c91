package io.cuckoomap;

import static com.google.common.testing.SerializableTester.reserialize;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.io.InvalidObjectException;
import java.io.Serializable;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The serialized forms of the views. {@link SerialFixturesTest} reads their released streams. */
class ViewSerializationTest {
  enum View {
    KEYS,
    KEYS_WITH_VALUE,
    VALUES,
    ENTRIES;

    Collection<?> of(CuckooHashMap<Object, Object> map) {
      return switch (this) {
        case KEYS -> map.keySet();
        case KEYS_WITH_VALUE -> map.keySet("mapped");
        case VALUES -> map.values();
        case ENTRIES -> map.entrySet();
      };
    }
  }

  private final CuckooHashMap<Object, Object> map = new CuckooHashMap<>(Map.of("a", 1, "b", 2));

  @ParameterizedTest
  @EnumSource
  void copyIsAViewOfTheCopiedMap(View view) {
    Object[] copies = reserialize(new Object[] {view.of(map), map});
    assertEquals(map, copies[1]);
    assertEquals(Set.copyOf(view.of(map)), Set.copyOf((Collection<?>) copies[0]));
    ((Collection<?>) copies[0]).clear();
    assertEquals(Map.of(), copies[1]);
    assertEquals(2, map.size());
  }

  @ParameterizedTest
  @EnumSource
  void cycleMayBeEnteredAnywhere(View view) {
    Collection<?> collection = view.of(map);
    Holder holder = new Holder(collection);
    map.put("holder", holder);
    for (Object entrance : List.of(collection, map, holder)) {
      Object[] copies = reserialize(new Object[] {entrance, collection, map, holder});
      assertSame(copies[3], ((Map<?, ?>) copies[2]).get("holder"));
      assertSame(copies[1], ((Holder) copies[3]).view);
      assertEquals(3, ((Holder) copies[3]).view.size());
    }
  }

  @ParameterizedTest
  @EnumSource
  void streamNamesOnlyTheViewAndTheMap(View view) throws IOException {
    String stream = new String(SerializationTest.write(view.of(map), each -> each), ISO_8859_1);
    assertEquals(
        List.of(view.of(map).getClass().getName(), CuckooHashMap.class.getName()),
        Pattern.compile("io\\.cuckoomap\\.[\\w.$]+")
            .matcher(stream)
            .results()
            .map(MatchResult::group)
            .toList());
  }

  @ParameterizedTest
  @EnumSource
  void viewWithoutItsMapIsRefused(View view) throws IOException {
    byte[] bytes = SerializationTest.write(view.of(map), each -> each instanceof Map ? null : each);
    assertThrows(InvalidObjectException.class, () -> SerializationTest.read(bytes));
  }

  private static final class Holder implements Serializable {
    private static final long serialVersionUID = 1;
    final Collection<?> view;

    Holder(Collection<?> view) {
      this.view = view;
    }
  }
}
