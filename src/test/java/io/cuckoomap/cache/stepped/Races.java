package io.cuckoomap.cache.stepped;

import java.util.List;
import java.util.stream.Stream;

/** The races that the cache is stepped through. Fixed lifetimes are 10, and the refresh time 5. */
final class Races {
  private Races() {}

  static Stream<Race> all() {
    return Stream.of(
            loads(), invalidation(), accounts(), eviction(), expiry(), refresh(), futures())
        .flatMap(races -> races);
  }

  /** Reads {@code "settings: before: threads"}. */
  private static Race race(String text, String... outcomes) {
    String[] parts = text.split(":", -1);
    return new Race(parts[0].trim(), parts[1].trim(), parts[2].trim(), List.of(outcomes));
  }

  private static Stream<Race> loads() {
    return Stream.of(
        race("size=9: : load a | load a", "11 11 {a=11}"),
        race("write colliding: put a 1, put b 2, time 10: load a | load a", "11 11 {a=11}"),
        race("plain: : load a | put a 1", "1 {a=1}", "11 {a=1}"),
        race("plain: : loadFailing a | load a", "! ! {}", "! 11 {a=11}", "11 11 {a=11}"),
        race("plain: : loadCancelled a | load a", "! 11 {a=11}", "11 11 {a=11}"),
        race("plain: : loadAll ab a | load b", "11 12 {a=11, b=12}", "12 11 {a=12, b=11}"),
        race("plain: : loadAll ab ab | loadAll ba ba", "* {a=*, b=*}"),
        race("plain: : load a | computeIfAbsent a 1", "1 1 {a=1}", "11 11 {a=11}"),
        race("plain: : load a | computeFailing a", "11 ! {a=11}"),
        race("plain: : loadFailing a | computeFailing a", "! ! {}"),
        race("size=99: put b 1: load a | grow", "11 {a=11, b=1}"));
  }

  private static Stream<Race> invalidation() {
    return Stream.of(
        race("size=9: : load a | invalidate a", "11 {}", "11 {a=11}"),
        race("size=9: : load a | invalidateAll", "11 {}", "11 {a=11}"),
        race("colliding: put b 1: load a | removeKeyIf a", "11 {b=1}", "11 {a=11, b=1}"),
        race("plain: : load a | removeValues", "11 {}", "11 {a=11}"),
        race("plain: : loadAll a ab | invalidate b, remove a", "11 * {*}"),
        race("plain: : loadAll a ab | invalidateAll", "11 {}", "11 {a=11, b=12}", "11 {*}"),
        race("plain: : loadAll a ab | put b 1", "11 {a=11, b=1}"),
        race("plain: : loadAll a ab | compute b 1", "11 {a=11, b=1}"),
        race("size=9: put a 1: compute a 2 | invalidateAll", "{}", "{a=2}"),
        race("size=99: put a 1: grow | invalidateAll", "{}"));
  }

  private static Stream<Race> accounts() {
    return Stream.of(
        race("size=2: put a 1: put b 2, remove b | put b 3, remove b", "* {a=1}"),
        race(
            "weight=9: put a 30, put b 10: put b 60, put b 11 | put b 61",
            "{a=30, b=61}",
            "{a=30, b=11}"),
        race(
            "weight=9: put a 30, put b 60: compute b 10 | put b 61",
            "{a=30, b=10}",
            "{a=30, b=61}"),
        race(
            "weight=9 colliding: put a 30, put b 60: remove b | put b 61",
            "60 {a=30, b=61}",
            "61 {a=30}"),
        race("size=2: put a 1, put b 2: invalidateAll, put c 3 | put b 4", "{c=3}", "{b=4, c=3}"),
        race("weight=9: put a 30: put b 100 | keep b", "{a=30}"));
  }

  private static Stream<Race> eviction() {
    return Stream.of(
        race("size=2: put a 1, put b 2: put c 3 | put d 4", "{*, *}"),
        race("size=2 colliding: put a 1, put b 2: put c 3 | load d", "11 {*, *}"),
        race(
            "size=2: put a 1, put b 2: put c 3 | remove c, get a, get b",
            "- * {*, *}",
            "3 1 2 {a=1, b=2}",
            "3 *-*"),
        race("size=1: put a 1: put b 2 | put a 3", "{a=3}", "{b=2}"),
        race("size=1: put a 1: put b 2 | remove a", "1 {b=2}", "- {b=2}"),
        race("size=1: put a 1: put b 2 | compute a 3", "{a=3}", "{b=2}"),
        race("weight=2: put a 10, put b 11: setMaximum 0 | computeFailing a", "! {}"),
        race("weight=3: put a 10, put b 11: put c 30 | keep a", "{*=*}"),
        race("size=3: put a 1, put b 2: setMaximum 1 | put c 3", "{*=*}"),
        race("weight=2: put a 10, put b 11: put c 12 | grow", "{*, *}"),
        race("size=1: put a 1: hit a | put b 2", "1 {b=2}", "- {b=2}"));
  }

  private static Stream<Race> expiry() {
    return Stream.of(
        race("write: put a 1, time 10: cleanUp | put a 2", "{a=2}"),
        race("write: put a 1, time 10: cleanUp | get a", "- {}"),
        race("write: put a 1, time 10: cleanUp | computeFailing a", "! {}"),
        race("write: put a 1, time 5, put b 2, time 10: hit b | put c 3", "2 {b=2, c=3}"),
        race("write colliding: put a 1, time 5, put b 2, time 10: cleanUp | put c 3", "{b=2, c=3}"),
        race("write: put a 1: hit a | time 5, put a 2, time 10", "1 {a=2}", "2 {a=2}"),
        race("write: put a 1: walk a | time 5, put a 2, time 10", "1 {a=2}"),
        race("write: put a 1, time 5, put b 2, time 10: cleanUp | grow", "{b=2}"),
        race("write size=2: put a 1, time 5, put b 2, time 10: put c 3 | cleanUp", "{b=2, c=3}"),
        race("access: put a 1, time 9: get a | time 10, cleanUp", "1 {a=1}", "- {}", "1 {}"),
        race("variable: put a 50: hit a | grow", "50 {a=50}"),
        race("variable colliding: put a 50, put b 60: hit a | grow", "50 {a=50, b=60}"),
        race("variable: put a 50, put b 1, time 1: hit a | cleanUp", "50 {a=50}"),
        race("variable: put a 50: put a 1 | put a 60", "{a=1}", "{a=60}"));
  }

  private static Stream<Race> refresh() {
    return Stream.of(
        race("refresh: put a 1, time 6: get a | get a", "1 1 {a=11}"),
        race("refresh: put a 1: refresh a | refresh a", "11 11 {a=11}"),
        race("refresh: put a 1, refresh a: run | hit a", "1 {a=11}", "11 {a=11}"),
        race("refresh: put a 1, refresh a: run | put a 2", "{a=2}"),
        race("refresh: put a 1, time 6: get a, run | invalidate a", "1 {}", "- {}"),
        race("refresh: : refresh a, run | invalidateAll", "11 {}", "11 {a=11}"),
        race("refresh: put a 1, refresh a: run | computeFailing a", "! {a=11}"),
        race("refresh size=1: put a 1, refresh a: run | put b 2", "{a=11}", "{b=2}"),
        race("refresh write: put a 1, refresh a: run | time 10, cleanUp", "{}"),
        race("refresh async: put a 1, time 6: future a, run | put a 2", "1 {a=2}", "2 {a=2}"));
  }

  private static Stream<Race> futures() {
    return Stream.of(
        race("async: : future a | future a", "11 11 {a=11}"),
        race("async: future a: complete | future a", "11 {a=11}"),
        race("async: future a: complete | load a", "11 {a=11}"),
        race("async: future a: fail | load a", "! {}", "12 {a=12}"),
        race("async: future a: cancel a | load a", "12 {a=12}"),
        race("async: future a: complete | cancel a", "{}", "{a=11}"),
        race("async: : future a, complete | invalidate a", "11 {}", "11 {a=11}"),
        race("async: : putFuture a, complete | put a 1", "{a=1}", "{a=11}"),
        race("async: future a: complete | computeFailing a", "! {a=11}"),
        race("async: future a: fail | computeFailing a", "! {}"),
        race("async size=1: put b 1, future a: complete | put c 2", "{a=11}", "{c=2}"),
        race("async: futureAll ab a: complete | future b", "12 {a=11, b=12}"),
        race(
            "async: : futureAll a ab, complete | invalidateAll",
            "11 {}",
            "11 {a=11, b=12}",
            "11 {*}"));
  }
}
