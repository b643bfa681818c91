package io.cuckoomap.verify;

import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.DASTORE;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.DUP2;
import static org.objectweb.asm.Opcodes.DUP2_X1;
import static org.objectweb.asm.Opcodes.DUP2_X2;
import static org.objectweb.asm.Opcodes.DUP_X2;
import static org.objectweb.asm.Opcodes.GETFIELD;
import static org.objectweb.asm.Opcodes.IALOAD;
import static org.objectweb.asm.Opcodes.IASTORE;
import static org.objectweb.asm.Opcodes.LASTORE;
import static org.objectweb.asm.Opcodes.POP;
import static org.objectweb.asm.Opcodes.POP2;
import static org.objectweb.asm.Opcodes.PUTFIELD;
import static org.objectweb.asm.Opcodes.SALOAD;
import static org.objectweb.asm.Opcodes.SASTORE;

import java.util.function.BiPredicate;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * The hooks for the maps' segments and directory, whose arrays are accessed plainly. They name the
 * array or object, and report new ones, so that the scheduler can pass over those still private.
 */
final class SegmentHooks extends Hooks {
  private static final String LOCK = "io/cuckoomap/internal/segment/SegmentLock";

  /** Whether the method's own array accesses matter: no result depends on a prefetch. */
  private final boolean stepsAtArrays;

  SegmentHooks(
      MethodVisitor out, String site, boolean hasMonitor, BiPredicate<String, String> isVolatile) {
    super(out, site, hasMonitor, isVolatile);
    stepsAtArrays = !site.matches("Prefetch\\..*|.*\\.(prefetch.*|getAll)");
  }

  @Override
  public void visitFieldInsn(int opcode, String owner, String name, String type) {
    // Iterators and the resizer read the count of used slots without the lock.
    boolean isCount = owner.equals(LOCK) && name.equals("usedSlots");
    if ((opcode != GETFIELD && opcode != PUTFIELD) || !(isCount || isVolatile.test(owner, name))) {
      super.visitFieldInsn(opcode, owner, name, type);
      return;
    }
    String place = site + "(" + name + ")";
    if (opcode == GETFIELD) {
      emit(DUP);
      boolean ofSegment = isCount || name.matches("version|hasMarkers");
      stepAt(ofSegment ? Access.SEGMENT_LOAD : Access.LOAD, place);
    } else {
      copyFromBelow(Type.getType(type).getSize());
      stepAt(Access.STORE, place);
      if (owner.equals(LOCK) && name.equals("state")) {
        emit(DUP);
        call("setsLock", "(I)V");
      }
    }
    mv.visitFieldInsn(opcode, owner, name, type);
  }

  @Override
  public void visitInsn(int opcode) {
    if (stepsAtArrays && opcode >= IALOAD && opcode <= SALOAD) {
      copyFromBelow(1);
      stepAt(Access.ARRAY_LOAD, site);
    } else if (stepsAtArrays && opcode >= IASTORE && opcode <= SASTORE) {
      if (opcode == LASTORE || opcode == DASTORE) {
        emit(DUP2_X2, POP2, DUP2_X2, POP);
      } else {
        copyFromBelow(2);
      }
      stepAt(Access.STORE, site);
    }
    super.visitInsn(opcode);
  }

  @Override
  public void visitIntInsn(int opcode, int operand) {
    super.visitIntInsn(opcode, operand);
    if (opcode == Opcodes.NEWARRAY) {
      reportNew();
    }
  }

  @Override
  public void visitTypeInsn(int opcode, String type) {
    super.visitTypeInsn(opcode, type);
    if (opcode == Opcodes.ANEWARRAY) {
      reportNew();
    }
  }

  @Override
  public void visitMethodInsn(
      int opcode, String owner, String name, String type, boolean isInterface) {
    String method = owner + "." + name;
    boolean copies = method.matches("\\[.*\\.clone|java/util/Arrays\\.copyOf");
    if (copies) {
      copyFromBelow(name.equals("clone") ? 0 : 1);
      stepAt(Access.ARRAY_LOAD, site);
    } else if (method.matches("java/lang/System\\.arraycopy|java/util/Arrays\\.fill")) {
      step(Access.STORE);
    }
    super.visitMethodInsn(opcode, owner, name, type, isInterface);
    if (copies) {
      reportNew();
    } else if (method.equals("java/lang/Object.<init>") && site.matches("Segment(Lock)?.<init>")) {
      mv.visitVarInsn(ALOAD, 0);
      call("allocated", "(Ljava/lang/Object;)V");
    } else if (site.equals("SegmentLock.tryLock") && name.equals("compareAndSet")) {
      emit(DUP);
      call("triedLock", "(Z)V");
    }
  }

  /** Pushes the reference that lies below so many words of the stack. */
  private void copyFromBelow(int words) {
    switch (words) {
      case 0 -> emit(DUP);
      case 1 -> emit(DUP2, POP);
      default -> emit(DUP2_X1, POP2, DUP_X2);
    }
  }

  private void reportNew() {
    emit(DUP);
    call("allocated", "(Ljava/lang/Object;)V");
  }

  /** Steps at the object on top of the stack, and pops it. */
  private void stepAt(Access access, String place) {
    push(access, place);
    call("stepAt", "(Ljava/lang/Object;L" + ACCESS + ";Ljava/lang/String;)V");
  }

  private void emit(int... opcodes) {
    for (int opcode : opcodes) {
      mv.visitInsn(opcode);
    }
  }
}
