package io.cuckoomap.bench.maps;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.cuckoomap.bench.harness.Settings;
import java.util.List;
import org.junit.jupiter.api.Test;

class FirstUseTest {
  @Test
  void nothingThatTheMapShouldPayForIsLoadedBeforehand() throws Exception {
    List<String> loaded = FirstUseTrial.loadedClasses("cuckoo", new Settings());
    int start = loaded.indexOf(FirstUse.Start.class.getName());
    assertEquals(
        List.of(FirstUse.class.getName()),
        loaded.subList(0, start).stream()
            .filter(name -> name.matches("io\\.cuckoomap.*|.*(\\$\\$Lambda|VarHandle\\w+s\\b).*"))
            .toList());
    int map = loaded.indexOf("io.cuckoomap.CuckooHashMap");
    assertTrue(start < map && map < loaded.indexOf(FirstUse.End.class.getName()));
  }

  @Test
  void countsNoClassForAMapThatTheJvmHasLoadedAlready() throws Exception {
    assertEquals(0, new FirstUseTrial().measure("chm", 1, new Settings()).get(1).value());
  }
}
