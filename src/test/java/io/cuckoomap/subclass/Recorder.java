package io.cuckoomap.subclass;

import static java.util.Comparator.comparing;
import static org.objectweb.asm.Opcodes.ACC_PUBLIC;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.INVOKESPECIAL;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.IRETURN;
import static org.objectweb.asm.Opcodes.V17;

import java.lang.invoke.MethodHandles;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Type;

/** Makes subclasses that override every public method, only to note that it was called. */
final class Recorder {
  private static final List<String> CALLS = new ArrayList<>();

  private Recorder() {}

  static synchronized void note(String call) {
    CALLS.add(call);
  }

  /** Returns the calls that were noted since the last time. */
  static synchronized List<String> take() {
    List<String> calls = new ArrayList<>(CALLS);
    CALLS.clear();
    return calls;
  }

  static String describe(Executable member) {
    return Stream.of(member.getParameterTypes())
        .map(Class::getSimpleName)
        .collect(Collectors.joining(", ", member.getName() + "(", ")"));
  }

  /** Returns the public methods that can be overridden, with a bridge only if it stands alone. */
  static Collection<Method> overridable(Class<?> type) {
    Map<String, Method> methods = new TreeMap<>();
    Stream.of(type.getMethods())
        .filter(method -> (method.getModifiers() & (Modifier.STATIC | Modifier.FINAL)) == 0)
        .sorted(comparing(Method::isBridge))
        .forEach(method -> methods.putIfAbsent(describe(method), method));
    return methods.values();
  }

  static Class<?> subclassOf(Class<?> base) {
    ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
    String name = Type.getInternalName(Recorder.class) + "Of" + base.getSimpleName();
    writer.visit(V17, ACC_PUBLIC, name, null, Type.getInternalName(base), null);
    for (Constructor<?> constructor : base.getConstructors()) {
      String descriptor = Type.getConstructorDescriptor(constructor);
      MethodVisitor code = writer.visitMethod(ACC_PUBLIC, "<init>", descriptor, null, null);
      callSuper(code, base, "<init>", descriptor);
    }
    for (Method method : overridable(base)) {
      String descriptor = Type.getMethodDescriptor(method);
      MethodVisitor code = writer.visitMethod(ACC_PUBLIC, method.getName(), descriptor, null, null);
      code.visitLdcInsn(describe(method));
      code.visitMethodInsn(
          INVOKESTATIC,
          Type.getInternalName(Recorder.class),
          "note",
          "(Ljava/lang/String;)V",
          false);
      callSuper(code, base, method.getName(), descriptor);
    }
    try {
      return MethodHandles.lookup().defineClass(writer.toByteArray());
    } catch (IllegalAccessException e) {
      throw new LinkageError(name, e);
    }
  }

  private static void callSuper(MethodVisitor code, Class<?> base, String name, String descriptor) {
    code.visitVarInsn(ALOAD, 0);
    int slot = 1;
    for (Type argument : Type.getArgumentTypes(descriptor)) {
      code.visitVarInsn(argument.getOpcode(ILOAD), slot);
      slot += argument.getSize();
    }
    code.visitMethodInsn(INVOKESPECIAL, Type.getInternalName(base), name, descriptor, false);
    code.visitInsn(Type.getReturnType(descriptor).getOpcode(IRETURN));
    code.visitMaxs(0, 0);
  }
}
