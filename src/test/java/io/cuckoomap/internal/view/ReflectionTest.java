package io.cuckoomap.internal.view;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.cuckoomap.CuckooHashMap;
import io.cuckoomap.CuckooStats;
import io.cuckoomap.LongCuckooMap;
import io.cuckoomap.LongLongCuckooMap;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Template engines and scripting languages call the maps by reflection, from other packages. */
class ReflectionTest {
  @ParameterizedTest
  @ValueSource(
      classes = {
        CuckooHashMap.class,
        CuckooHashMap.KeySetView.class,
        LongCuckooMap.class,
        LongLongCuckooMap.class,
        CuckooStats.class
      })
  void publicMethodsAreDeclaredByPublicTypesAndShowNoInternals(Class<?> type) {
    for (Method method : type.getMethods()) {
      assertTrue(Modifier.isPublic(method.getDeclaringClass().getModifiers()), method.toString());
      assertFalse(
          method.toGenericString().matches(".*io\\.cuckoomap\\.(table|internal)\\..*"),
          method.toString());
    }
  }

  @Test
  void inheritedMethodsCanBeInvoked() throws ReflectiveOperationException {
    Object map = CuckooHashMap.class.getConstructor().newInstance();
    map.getClass().getMethod("put", Object.class, Object.class).invoke(map, "key", "value");
    assertEquals("value", map.getClass().getMethod("get", Object.class).invoke(map, "key"));
    assertEquals(1, map.getClass().getMethod("size").invoke(map));
  }
}
