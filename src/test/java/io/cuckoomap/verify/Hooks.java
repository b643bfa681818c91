package io.cuckoomap.verify;

import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ASM9;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.GETFIELD;
import static org.objectweb.asm.Opcodes.GETSTATIC;
import static org.objectweb.asm.Opcodes.INVOKEINTERFACE;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.IRETURN;
import static org.objectweb.asm.Opcodes.MONITORENTER;
import static org.objectweb.asm.Opcodes.MONITOREXIT;
import static org.objectweb.asm.Opcodes.POP2;
import static org.objectweb.asm.Opcodes.PUTFIELD;
import static org.objectweb.asm.Opcodes.RETURN;

import java.util.function.BiPredicate;
import java.util.regex.Pattern;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Type;

/** Adds the calls of the {@link Scheduler} to a method, at all but plain accesses. */
class Hooks extends MethodVisitor {
  private static final String SCHEDULER = Type.getInternalName(Scheduler.class);
  static final String ACCESS = Type.getInternalName(Access.class);
  private static final String DICE = Type.getInternalName(Dice.class);
  private static final String GENERATOR = "java/util/random/RandomGenerator";
  private static final String FUTURE = "java/util/concurrent/CompletableFuture";
  private static final Pattern LOADS = Pattern.compile("get(Acquire|Volatile|Opaque)?|sum");

  final String site;

  /** Tests a field, given its class and name. */
  final BiPredicate<String, String> isVolatile;

  private final boolean hasMonitor;

  Hooks(
      MethodVisitor out, String site, boolean hasMonitor, BiPredicate<String, String> isVolatile) {
    super(ASM9, out);
    this.site = site;
    this.isVolatile = isVolatile;
    this.hasMonitor = hasMonitor;
  }

  @Override
  public void visitCode() {
    super.visitCode();
    if (hasMonitor) {
      super.visitVarInsn(ALOAD, 0);
      visitInsn(MONITORENTER);
    }
  }

  @Override
  public void visitFieldInsn(int opcode, String owner, String name, String type) {
    boolean shared = isVolatile.test(owner, name);
    if (shared) {
      step(opcode == GETFIELD || opcode == GETSTATIC ? Access.LOAD : Access.STORE);
    }
    super.visitFieldInsn(opcode, owner, name, type);
    if (shared && opcode == PUTFIELD && name.equals("locked")) {
      call("unlocked", "()V");
    }
  }

  @Override
  public void visitMethodInsn(
      int opcode, String owner, String name, String type, boolean isInterface) {
    if (owner.equals("java/lang/Thread") && name.matches("onSpinWait|yield")) {
      call("spin", "()V");
      return;
    }
    if (name.equals("parkNanos") && type.equals("(J)V")) {
      super.visitInsn(POP2);
      // A reservation's waiter gets no timeout, which would hide a lost wake-up.
      call(site.startsWith("Reservation.") ? "park" : "spin", "()V");
      return;
    }
    if (name.equals("unpark") && site.startsWith("Reservation.")) {
      call("unpark", "(Ljava/lang/Thread;)V");
      return;
    }
    if (owner.equals("java/util/concurrent/ThreadLocalRandom")) {
      rollDice(name, type);
      return;
    }
    if (owner.equals(FUTURE) && opcode != INVOKESTATIC && !name.equals("<init>")) {
      beforeCallOfFuture(name);
    }
    if (isAtomic(owner, name)) {
      Access load = type.startsWith("([") ? Access.ARRAY_LOAD : Access.LOAD;
      step(LOADS.matcher(name).matches() ? load : Access.STORE);
    }
    super.visitMethodInsn(opcode, owner, name, type, isInterface);
    if (site.startsWith("ShortLock.") && owner.equals("java/lang/invoke/VarHandle")) {
      countLock(name);
    }
  }

  @Override
  public void visitInsn(int opcode) {
    if (opcode == MONITORENTER || opcode == MONITOREXIT) {
      call(opcode == MONITORENTER ? "enter" : "exit", "(Ljava/lang/Object;)V");
      return;
    }
    if (hasMonitor && opcode >= IRETURN && opcode <= RETURN) {
      super.visitVarInsn(ALOAD, 0);
      visitInsn(MONITOREXIT);
    }
    super.visitInsn(opcode);
  }

  private void rollDice(String method, String type) {
    if (method.equals("current")) {
      super.visitMethodInsn(INVOKESTATIC, DICE, method, "()L" + GENERATOR + ";", false);
    } else {
      super.visitMethodInsn(INVOKEINTERFACE, GENERATOR, method, type, true);
    }
  }

  /** A call of a future counts as one access, apart from the dependent actions that it runs. */
  private void beforeCallOfFuture(String method) {
    step(method.matches("is.*|getNow|join") ? Access.LOAD : Access.STORE);
    if (method.equals("join")) {
      super.visitInsn(DUP);
      call("await", "(L" + FUTURE + ";)V");
    }
  }

  private void countLock(String accessMode) {
    if (accessMode.equals("compareAndSet")) {
      super.visitInsn(DUP);
      call("triedLock", "(Z)V");
    } else if (accessMode.startsWith("set")) {
      call("unlocked", "()V");
    }
  }

  private boolean isAtomic(String owner, String method) {
    return (owner.equals("java/lang/invoke/VarHandle") && !method.endsWith("Fence"))
        || (owner.startsWith("java/util/concurrent/atomic/") && !method.equals("<init>"));
  }

  final void step(Access access) {
    push(access, site);
    call("step", "(L" + ACCESS + ";Ljava/lang/String;)V");
  }

  final void push(Access access, String place) {
    super.visitFieldInsn(GETSTATIC, ACCESS, access.name(), "L" + ACCESS + ";");
    super.visitLdcInsn(place);
  }

  final void call(String hook, String type) {
    super.visitMethodInsn(INVOKESTATIC, SCHEDULER, hook, type, false);
  }
}
