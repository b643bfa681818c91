package io.cuckoomap.verify;

import static org.objectweb.asm.Opcodes.ASM9;
import static org.objectweb.asm.Opcodes.ICONST_0;
import static org.objectweb.asm.Opcodes.POP;

import org.objectweb.asm.MethodVisitor;

/**
 * Makes a map's thread give up at once where it would spin for another's claim or reservation.
 * Those spins only load, and they would hide the queue and the parking behind them.
 */
final class Impatience extends MethodVisitor {
  private final String className;

  Impatience(MethodVisitor out, String className) {
    super(ASM9, out);
    this.className = className;
  }

  @Override
  public void visitMethodInsn(
      int opcode, String owner, String name, String type, boolean isInterface) {
    if (className.equals("io/cuckoomap/internal/sync/Reservation") && name.equals("awaitBriefly")) {
      super.visitInsn(POP);
      super.visitInsn(ICONST_0);
    } else if (className.equals("io/cuckoomap/internal/store/KeyLocking") && name.equals("pause")) {
      // The last round.
      super.visitInsn(POP);
      super.visitLdcInsn(Integer.MAX_VALUE);
    } else {
      super.visitMethodInsn(opcode, owner, name, type, isInterface);
    }
  }
}
