package io.cuckoomap.cache;

import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.objectweb.asm.Opcodes.ASM9;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;

import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Method;
import java.net.URL;
import java.util.Arrays;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.InvocationInterceptor;
import org.junit.jupiter.api.extension.ReflectiveInvocationContext;
import org.junit.platform.commons.support.ReflectionSupport;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Type;

/**
 * Measures work without a clock. This extension runs parameterized tests on a second copy of the
 * library, in which every call and every branch counts as a step.
 */
public final class Steps implements InvocationInterceptor {
  private static final ClassLoader COUNTING = new CountingLoader();

  private static long taken;

  /** The hook of the counting copy. */
  public static void take() {
    taken++;
  }

  /** Returns the steps that the library takes during an action. Other threads must be idle. */
  static long of(Runnable action) {
    long before = taken;
    action.run();
    assertTrue(taken > before, "Nothing was counted");
    return taken - before;
  }

  @Override
  public void interceptTestTemplateMethod(
      Invocation<Void> invocation, ReflectiveInvocationContext<Method> call, ExtensionContext test)
      throws ClassNotFoundException {
    invocation.skip();
    Class<?> copy = COUNTING.loadClass(call.getTargetClass().getName());
    Method method =
        Arrays.stream(copy.getDeclaredMethods())
            .filter(each -> each.getName().equals(call.getExecutable().getName()))
            .findAny()
            .orElseThrow();
    Object[] arguments = call.getArguments().toArray();
    for (int i = 0; i < arguments.length; i++) {
      if (arguments[i] instanceof Enum<?> constant) {
        arguments[i] = method.getParameterTypes()[i].getEnumConstants()[sameIndex(constant)];
      }
    }
    ReflectionSupport.invokeMethod(method, ReflectionSupport.newInstance(copy), arguments);
  }

  @SuppressWarnings("EnumOrdinal") // Both copies of the enum come from one class file.
  private static int sameIndex(Enum<?> constant) {
    return constant.ordinal();
  }

  /** Loads the library with the hook, and the tests as they are. */
  private static final class CountingLoader extends ClassLoader {
    private static final String LIBRARY =
        rootOf(CuckooCache.class.getResource("CuckooCache.class"));

    CountingLoader() {
      super(Steps.class.getClassLoader());
    }

    @Override
    protected synchronized Class<?> loadClass(String name, boolean resolve)
        throws ClassNotFoundException {
      Class<?> loaded =
          name.startsWith("io.cuckoomap.") ? findLoadedClass(name) : super.loadClass(name, resolve);
      if (loaded != null) {
        return loaded;
      }
      URL file = getResource(name.replace('.', '/') + ".class");
      try (InputStream in = file.openStream()) {
        byte[] code = rootOf(file).equals(LIBRARY) ? withHook(in) : in.readAllBytes();
        return defineClass(name, code, 0, code.length);
      } catch (IOException e) {
        throw new ClassNotFoundException(name, e);
      }
    }

    private static String rootOf(URL file) {
      return file.getPath().substring(0, file.getPath().lastIndexOf("io/cuckoomap/"));
    }

    private static byte[] withHook(InputStream in) throws IOException {
      ClassWriter writer = new ClassWriter(0);
      ClassVisitor hooks =
          new ClassVisitor(ASM9, writer) {
            @Override
            public MethodVisitor visitMethod(
                int flags, String name, String type, String signature, String[] thrown) {
              return new Hooks(super.visitMethod(flags, name, type, signature, thrown));
            }
          };
      new ClassReader(in).accept(hooks, 0);
      return writer.toByteArray();
    }
  }

  private static final class Hooks extends MethodVisitor {
    Hooks(MethodVisitor out) {
      super(ASM9, out);
    }

    @Override
    public void visitCode() {
      super.visitCode();
      callHook();
    }

    @Override
    public void visitJumpInsn(int opcode, Label target) {
      callHook();
      super.visitJumpInsn(opcode, target);
    }

    private void callHook() {
      super.visitMethodInsn(INVOKESTATIC, Type.getInternalName(Steps.class), "take", "()V", false);
    }
  }
}
