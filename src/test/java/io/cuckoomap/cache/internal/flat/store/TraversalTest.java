package io.cuckoomap.cache.internal.flat.store;

import static io.cuckoomap.cache.internal.flat.store.WritingStore.ANY;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.cuckoomap.cache.internal.flat.table.ObjectTable;
import io.cuckoomap.cache.internal.flat.table.Shape;
import io.cuckoomap.cache.internal.flat.table.Table;
import io.cuckoomap.internal.store.Cursor;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Acts out a race that takes six switches of thread, too many to reach by chance or by search. */
class TraversalTest {
  @Test
  void keyThatStaysIsSeenWhileACollidingOneComesAndGoes() {
    InterruptedStore store = new InterruptedStore();
    store.write("first", 0);
    store.write("Aa", 1);
    Cursor<Object, Integer> cursor = store.cursor();
    List<Object> seen = new ArrayList<>();

    // "BB" has the hash code of "Aa", so the two form a group.
    store.duringCopy = () -> store.write("BB", 2);
    cursor.advance();
    seen.add(cursor.key());
    store.afterSetValue =
        () -> {
          while (cursor.advance()) {
            seen.add(cursor.key());
          }
        };
    store.write("BB", null);

    assertEquals(List.of("first", "Aa", "BB"), seen);
  }

  /** A store of one bucket, which runs another thread's steps in the middle of its own. */
  private static final class InterruptedStore extends ObjectStore<Object, Integer> {
    Runnable duringCopy = () -> {};
    Runnable afterSetValue = () -> {};

    InterruptedStore() {
      super(4);
    }

    void write(Object key, Integer value) {
      tryUpdate(key, hashOf(key), ANY, value);
    }

    @Override
    protected Table<Object, Integer> allocate(Shape shape) {
      return new ObjectTable<>(shape) {
        /** Takes the keys from after the write, and the values from before it. */
        @Override
        public Object[] copyPairs(int stripe) {
          Object[] pairs = super.copyPairs(stripe);
          duringCopy.run();
          for (int cell = 0; cell < pairs.length; cell += 2) {
            pairs[cell] = cells[cell];
          }
          return pairs;
        }

        @Override
        public void setValue(int slot, Integer value) {
          super.setValue(slot, value);
          afterSetValue.run();
        }
      };
    }

    @Override
    protected void committed(
        Table<Object, Integer> table,
        int slot,
        Object key,
        long hash,
        Integer before,
        Integer after) {}
  }
}
