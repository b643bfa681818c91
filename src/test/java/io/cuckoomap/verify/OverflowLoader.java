package io.cuckoomap.verify;

import static org.objectweb.asm.Opcodes.ASM9;
import static org.objectweb.asm.Opcodes.IASTORE;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.POP2;
import static org.objectweb.asm.Opcodes.PUTFIELD;
import static org.objectweb.asm.Opcodes.SASTORE;

import org.objectweb.asm.Handle;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodNode;

/** Loads a library that tells {@link Overflow} of every call that it is about to make. */
final class OverflowLoader extends CopyingLoader {
  private static final String OVERFLOW = Type.getInternalName(Overflow.class);

  /** Makes maps of the instrumented classes. */
  static final Subject.Factory SUBJECTS = new OverflowLoader().subjects();

  private OverflowLoader() {}

  @Override
  MethodNode instrument(ClassNode owner, MethodNode method) {
    if (isOfTests(owner)) {
      return method;
    }
    MethodNode copy = blankCopy(method, method.access);
    method.accept(new CallHooks(new Impatience(copy, owner.name), method.name.equals("<init>")));
    return copy;
  }

  private static final class CallHooks extends MethodVisitor {
    private final boolean isConstructor;

    CallHooks(MethodVisitor out, boolean isConstructor) {
      super(ASM9, out);
      this.isConstructor = isConstructor;
    }

    @Override
    public void visitMethodInsn(
        int opcode, String owner, String name, String type, boolean isInterface) {
      call("beforeCall");
      if (name.equals("parkNanos")) {
        super.visitInsn(POP2);
        call("park");
        return;
      }
      super.visitMethodInsn(opcode, owner, name, type, isInterface);
      boolean atomic = owner.endsWith("/VarHandle") || owner.contains("/atomic/");
      if (atomic && !name.matches("get(Acquire|Volatile|Opaque)?|sum|<init>|.*Fence")) {
        call("stored");
      }
    }

    @Override
    public void visitInvokeDynamicInsn(
        String name, String type, Handle bootstrap, Object... arguments) {
      call("beforeCall");
      super.visitInvokeDynamicInsn(name, type, bootstrap, arguments);
    }

    @Override
    public void visitFieldInsn(int opcode, String owner, String name, String type) {
      super.visitFieldInsn(opcode, owner, name, type);
      if (opcode == PUTFIELD && !isConstructor) {
        call("stored");
      }
    }

    @Override
    public void visitInsn(int opcode) {
      super.visitInsn(opcode);
      if (opcode >= IASTORE && opcode <= SASTORE) {
        call("stored");
      }
    }

    private void call(String hook) {
      super.visitMethodInsn(INVOKESTATIC, OVERFLOW, hook, "()V", false);
    }
  }
}
