package io.cuckoomap.verify;

import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ACC_SYNCHRONIZED;
import static org.objectweb.asm.Opcodes.ACC_VOLATILE;

import java.util.regex.Pattern;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodNode;

/** Loads a library that calls the {@link Scheduler} before every access to shared memory. */
final class SteppingLoader extends CopyingLoader {
  private static final Pattern SEGMENTED = Pattern.compile(LIBRARY + "internal/(segment|store)/.*");

  /** Makes maps of the instrumented classes. */
  static final Subject.Factory SUBJECTS = new SteppingLoader().subjects();

  private SteppingLoader() {}

  @Override
  MethodNode instrument(ClassNode owner, MethodNode method) {
    // The scheduler stands in for monitors: it must know of every thread that waits.
    boolean hasMonitor = (method.access & (ACC_SYNCHRONIZED | ACC_STATIC)) == ACC_SYNCHRONIZED;
    MethodNode copy = blankCopy(method, method.access & ~(hasMonitor ? ACC_SYNCHRONIZED : 0));
    String site = owner.name.substring(owner.name.lastIndexOf('/') + 1) + "." + method.name;
    MethodVisitor hooks =
        SEGMENTED.matcher(owner.name).matches() && !isOfTests(owner)
            ? new SegmentHooks(copy, site, hasMonitor, this::isVolatile)
            : new Hooks(copy, site, hasMonitor, this::isVolatile);
    method.accept(new Impatience(hooks, owner.name));
    return copy;
  }

  private boolean isVolatile(String owner, String field) {
    if (!owner.startsWith(LIBRARY)) {
      return false;
    }
    ClassNode type = original(owner);
    return type.fields.stream()
        .filter(each -> each.name.equals(field))
        .map(each -> (each.access & ACC_VOLATILE) != 0)
        .findAny()
        .orElseGet(() -> isVolatile(type.superName, field));
  }
}
