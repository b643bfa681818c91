package io.cuckoomap;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.management.HotSpotDiagnosticMXBean;
import io.cuckoomap.internal.segment.ObjectSegment;
import io.cuckoomap.internal.store.ObjectStore;
import io.cuckoomap.internal.store.Sizing;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * HotSpot can inline a lookup into its caller, whose type of key then spares {@code hashCode} and
 * {@code equals} their dispatch.
 */
class InliningTest {
  /** The classes whose methods a lookup of an object key reaches through their supertypes. */
  private static final List<Class<?>> RECEIVERS =
      List.of(CuckooHashMap.class, ObjectStore.class, ObjectSegment.class);

  @Test
  void everyMethodOfTheFastPathHasFewEnoughBytecodes() throws Exception {
    HotSpotDiagnosticMXBean vm = ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
    int limit = Integer.parseInt(vm.getVMOption("FreqInlineSize").getValue());
    Map<String, Integer> sizes = new TreeMap<>();
    measure(CuckooHashMap.class, "get", "(Ljava/lang/Object;)Ljava/lang/Object;", sizes);
    assertTrue(sizes.keySet().stream().anyMatch(name -> name.startsWith("Tags.")), "of " + sizes);
    sizes.values().removeIf(size -> size <= limit);
    assertEquals(Map.of(), sizes, "methods of more than " + limit + " bytes");
  }

  /**
   * Notes the size of a method, and of all that it calls in the library. Rare paths are kept out of
   * line in Throwable classes.
   */
  private static void measure(
      Class<?> type, String name, String descriptor, Map<String, Integer> sizes)
      throws IOException, ClassNotFoundException {
    String id = type.getSimpleName() + "." + name + descriptor;
    if (!type.getName().startsWith("io.cuckoomap.")
        || Throwable.class.isAssignableFrom(type)
        || sizes.containsKey(id)) {
      return;
    }
    ClassReader reader = new ClassReader(type.getName());
    ClassNode node = new ClassNode();
    reader.accept(node, 0);
    for (MethodNode method : node.methods) {
      if (method.name.equals(name) && method.desc.equals(descriptor)) {
        // Writing the class gives the label its offset.
        LabelNode end = new LabelNode();
        method.instructions.add(end);
        node.accept(new ClassWriter(reader, 0));
        sizes.put(id, end.getLabel().getOffset());
        for (AbstractInsnNode instruction : method.instructions) {
          if (instruction instanceof MethodInsnNode call) {
            measure(receiverOf(call), call.name, call.desc, sizes);
          }
        }
        return;
      }
    }
    measure(type.getSuperclass(), name, descriptor, sizes);
  }

  private static Class<?> receiverOf(MethodInsnNode call) throws ClassNotFoundException {
    Class<?> owner = Class.forName(Type.getObjectType(call.owner).getClassName());
    return RECEIVERS.stream()
        .filter(receiver -> owner != Object.class && owner.isAssignableFrom(receiver))
        .findFirst()
        .orElse(owner);
  }

  /** C2 refuses to inline a method whose own compiled code has outgrown InlineSmallCode. */
  @Test
  void typedCallerInlinesALookupThatWasCompiledForManyClassesOfKey() throws Exception {
    String program = Lookups.class.getName();
    List<String> lines =
        Fork.run(
            List.of(
                "-Xbatch",
                "-XX:+UnlockDiagnosticVMOptions",
                "-XX:CompileCommand=quiet",
                "-XX:CompileCommand=exclude," + program + "::main",
                "-XX:CompileCommand=PrintInlining," + program + "::typed"),
            Lookups.class);
    String log = String.join("\n", lines);
    // C1 prints its decisions too, but only C2 gives these reasons.
    assertFalse(log.contains("already compiled into a big method"), log);
    assertFalse(log.contains("hot method too big"), log);
    assertTrue(
        lines.stream().anyMatch(line -> line.matches(".*Typed::equals .* inline \\(hot\\)")), log);
  }

  /** Hits and misses, in small and large maps, first with many classes of key and then with one. */
  static final class Lookups {
    private static final int CALLS = 100_000;

    private Lookups() {}

    public static void main(String[] arguments) {
      List<CuckooHashMap<Object, Object>> maps = new ArrayList<>();
      for (int i = 0; i < 10; i++) {
        maps.add(new CuckooHashMap<>(new ObjectStore<>(0, i, Sizing.DEFAULT)));
        for (int id = 0; id < size(i); id++) {
          maps.get(i).put(key(i, id), id);
        }
      }
      int hits = 0;
      for (int call = 0; call < CALLS; call++) {
        int i = call % 10;
        hits += maps.get(i).get(key(i, call / 10 * 7 % (2 * size(i)))) == null ? 0 : 1;
      }
      for (int call = 0; call < CALLS; call++) {
        hits += typed(maps.get(0), new Typed(call % size(0))) == null ? 0 : 1;
      }
      System.exit(hits > CALLS ? 0 : 1);
    }

    private static Object typed(CuckooHashMap<Object, Object> map, Typed key) {
      return map.get(key);
    }

    private static int size(int map) {
      return map < 5 ? 100 : 6000;
    }

    private static Object key(int map, int id) {
      return switch (map % 5) {
        case 0 -> new Typed(id);
        case 1 -> Integer.toString(id);
        case 2 -> 1000L + id;
        case 3 -> 1000 + id;
        default -> List.of(id);
      };
    }
  }

  private static final class Typed {
    private final int id;

    Typed(int id) {
      this.id = id;
    }

    @Override
    public int hashCode() {
      return id;
    }

    @Override
    public boolean equals(Object other) {
      return other instanceof Typed typed && id == typed.id;
    }
  }
}
