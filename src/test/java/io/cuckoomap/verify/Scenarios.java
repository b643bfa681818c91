package io.cuckoomap.verify;

import java.util.List;

/** The scenarios that are aimed at each start state's path. */
final class Scenarios {
  private Scenarios() {}

  static List<Scenario> aimedAt(Start start) {
    return texts(start).lines().map(text -> Scenario.parse(start, text)).toList();
  }

  private static String texts(Start start) {
    return switch (start) {
      case LONG_PATH ->
          """
          get b | put c
          get a | put c
          get b | remove d, put c
          contains b | put c
          get_all b | put c
          put b | put c
          remove b | put c
          remove a | put_if_absent c
          iterate b | put c
          split b | put c @1
          merge b | put c
          get b | put c | replace b
          """;
      case EQUAL_TAGS ->
          """
          get a | remove a, put c
          get c | remove a, put c
          get_all c | remove a, put c
          get b | remove b, put c
          get c, get c | put c, put c
          put_if_absent c | put_if_absent c
          put a | remove a, put c
          replace b | remove b, put c
          merge a | add a
          compute c | put c
          replace_if_equal a | remove_if_equal a, put c
          get a, get c | put c, clear, put d
          get a | remove a, put c | put a
          compute a | clear
          compute_if_absent c | clear, put c, put a, put b
          compute a | compute b
          compute a | remove a, put c
          compute a | remove a, put a
          iterate a | merge a
          get a | merge a
          compute b 0 | put b
          compute a | compute b | put a
          merge a | merge b | compute_if_absent c
          remove c, get c | compute_if_absent c
          remove b | remove a, put c
          get d | put c, remove c, put d @1
          iterate a | remove a, put c
          split c | remove a, put c
          iterate b | remove a | put c, remove c @2
          """;
      case EQUAL_CODES ->
          """
          get a | put b
          get a | put b, remove b
          get b | put b, remove a
          put b | put c
          put a | put b
          compute b | compute a
          compute a | put b
          compute_if_absent c | put b
          compute_if_absent b | compute_if_absent c
          compute b | compute a | put b
          iterate a | put b, put a
          iterate a | put b, remove a
          get a | put b | remove a
          """;
      case GROUP ->
          """
          get a | remove b
          get b | remove a, put c
          get d | remove b, remove d
          put a | remove b
          remove a | remove b
          get a | clear
          compute a | remove b
          compute a | clear
          compute_if_absent c | remove a, remove b
          iterate a | remove b, put a
          get b | remove a | put c
          """;
      case STASH ->
          """
          get b | put c
          get c, contains c | put c
          get b | remove a, put c, put d
          get b | remove b, remove a, put b
          iterate c, get c | remove b, put c
          get c, get c | remove b, remove a, put a, put c
          put a | remove a, put c, put d
          put c | put_if_absent c
          add b | remove b, put c
          get b | clear
          get b | remove b | put c
          """;
      case COMPUTING ->
          """
          compute a | put a
          compute_if_absent c | add c
          merge a | remove a
          compute a | get a
          compute_if_present a 0 | compute a
          """;
      case EMPTY ->
          """
          get c | put c
          get_all c, contains c | put c
          put a | put c
          put_if_absent c | put_if_absent c
          compute_if_absent c | merge c
          remove c, get c | put c
          replace c | put c
          compute c | put c
          iterate c | put c
          trim, clear | put c
          put a, put b | put c, get a @1
          """;
      case TINY ->
          """
          get a | put c, put a
          get c | remove a, put c, put d
          put c | put d
          compute a | put c
          iterate a | put c, put a
          """;
      case ABOUT_TO_SPREAD ->
          """
          get a | spread, put a
          put c | spread, put b
          compute a | spread, put a
          iterate a | spread, put a
          spread, put c | trim @1
          clear | spread, put c
          """;
      case CONTENDED ->
          """
          put a, get b | put b, get a
          compute_if_absent c | merge c
          remove a | put c
          """;
      case ABOUT_TO_WIDEN ->
          """
          get a | put c, put a
          put a | put c
          put c | put d
          merge a | put c, get a
          """;
      case ABOUT_TO_GROW ->
          """
          get a | put c, put a
          get b | put c, remove b
          put c, get c | put a, get a
          put c, get d | put d
          remove a | put c
          compute a | put c, put a
          iterate a | put c, put d
          """;
      case MID_GROWTH ->
          """
          get a | put a, put d
          get d | put d
          put c | put_if_absent c
          iterate d | remove d
          put a, iterate a | put d
          iterate a | put a
          clear | put c
          get d | put d | remove d
          """;
      case ABOUT_TO_SHRINK ->
          """
          get b | remove d, put b
          get a | trim, put a
          put b | remove d, put a
          remove d, put c, get c | get c
          put c | trim
          put c, put a | remove d
          merge a | trim
          remove a | remove b
          iterate b | remove d, put a, put d
          clear | remove d, put a
          put a | remove d, put b | put d
          """;
      case MID_SHRINK ->
          """
          get b | put b
          get d | put d, trim, put d
          put a | put b, get b
          iterate b | put c
          trim | put c
          clear, get b | put a
          get b | put a | remove b
          """;
    };
  }
}
