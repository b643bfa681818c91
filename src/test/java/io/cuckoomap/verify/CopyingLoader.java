package io.cuckoomap.verify;

import io.cuckoomap.LincheckSubjects;
import java.io.IOException;
import java.io.InputStream;
import java.util.HashMap;
import java.util.Map;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * Loads a second copy of the library with calls added to its code, so that the library itself needs
 * no hooks. This package is not copied: both sides share its types.
 */
abstract class CopyingLoader extends ClassLoader {
  static final String LIBRARY = "io/cuckoomap/";

  private final Map<String, ClassNode> originals = new HashMap<>();

  CopyingLoader() {
    super(CopyingLoader.class.getClassLoader());
  }

  /** Returns the method with the calls added. None of them may branch. */
  abstract MethodNode instrument(ClassNode owner, MethodNode method);

  /** Returns a maker of maps of the copied classes. */
  final Subject.Factory subjects() {
    try {
      Class<?> type = loadClass(LincheckSubjects.class.getName());
      return (Subject.Factory) type.getConstructor().newInstance();
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("Cannot load the instrumented library", e);
    }
  }

  @Override
  protected final synchronized Class<?> loadClass(String name, boolean resolve)
      throws ClassNotFoundException {
    String path = name.replace('.', '/');
    if (!path.startsWith(LIBRARY) || name.startsWith(CopyingLoader.class.getPackageName())) {
      return super.loadClass(name, resolve);
    }
    Class<?> loaded = findLoadedClass(name);
    if (loaded != null) {
      return loaded;
    }
    ClassNode type = read(path);
    type.methods.replaceAll(method -> instrument(type, method));
    ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
    type.accept(writer);
    byte[] code = writer.toByteArray();
    return defineClass(name, code, 0, code.length);
  }

  /** Returns a class as it was compiled. */
  final ClassNode original(String path) {
    return originals.computeIfAbsent(path, this::read);
  }

  final boolean isOfTests(ClassNode type) {
    return homeOf(type.name).equals(homeOf(Type.getInternalName(CopyingLoader.class)));
  }

  private String homeOf(String path) {
    return getResource(path + ".class").toString().split(LIBRARY + "(?!.*" + LIBRARY + ")", -1)[0];
  }

  /** Returns a method with the same signature and no code yet. */
  static MethodNode blankCopy(MethodNode method, int access) {
    String[] thrown = method.exceptions.toArray(new String[0]);
    return new MethodNode(access, method.name, method.desc, method.signature, thrown);
  }

  private ClassNode read(String path) {
    try (InputStream in = getResourceAsStream(path + ".class")) {
      ClassNode node = new ClassNode();
      new ClassReader(in).accept(node, 0);
      return node;
    } catch (IOException e) {
      throw new LinkageError("Cannot read " + path, e);
    }
  }
}
