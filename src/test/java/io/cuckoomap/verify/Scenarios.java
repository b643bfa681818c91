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
          compute a | remove a, put c 1000 @1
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
          compute a | compute a | put a
          compute c | compute c | compute c
          compute c | put c | clear
          compute c, compute c | put c @1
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
          iterate a | put b, remove b
          split a | put b, remove b @1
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
          iterate a | remove b, put c, remove c @1
          get a | remove b, trim, put a
          iterate a | remove b, trim, put a @1
          get a | put c, remove a, remove b, trim @1
          get b | remove a | put c
          """;
      case LARGE ->
          """
          iterate a | put b, remove b
          iterate a | put b, remove a, remove b, put a @1
          iterate d | put b, spread, put d @1
          split a | put b, remove b @1
          """;
      case TRIMMING_FUNCTION, SPREADING_FUNCTION ->
          """
          compute a | put a
          compute_if_absent c | add c
          merge a | remove a
          compute a | get a
          compute_if_present a 0 | compute a @1
          compute a | clear @1
          compute c | put c | merge c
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
      case NO_CODES ->
          """
          get a | put c, put a
          get d | put c, remove c, put d
          put d | put c
          merge a | put c
          iterate a | put c, put a
          """;
      case ABOUT_TO_DOUBLE ->
          """
          get a | put c, put a
          put a | put c
          put c | put d
          merge a | put c, get a
          iterate a | put c, put a
          clear | put c @1
          trim | put c @1
          """;
      case ABOUT_TO_SHRINK ->
          """
          get b | remove d, put b
          put c | remove d
          merge a | trim
          remove a | remove b
          """;
      case FIRST_SPLIT ->
          """
          get a | put c, put a
          get b | put c, remove b
          put c, get c | put a, get a
          put c | put d
          put c | put_if_absent c
          remove a | put c
          compute b | put c, put b @1
          compute_if_absent c | put d
          iterate a | put c, put a
          split b | put c @1
          clear | put c @1
          trim | put c, remove c @1
          get d | put d | remove d
          compute b | put b | put c
          """;
      case DEEPENING_SPLIT ->
          """
          get b | put c, put b
          put c, get d | put d
          put a, get a | put c
          merge b | put c @1
          iterate d | put c, put d @1
          clear | put c @1
          trim | put c @1
          """;
      case WIDE_SPLIT ->
          """
          get b | put c, put b
          put c | put d, iterate d @1
          put c | put a, get a
          put c | put d
          merge b | put c @1
          iterate b | put c, put b @1
          clear | put c @1
          trim | put c @1
          """;
      case MERGE ->
          """
          get b | remove d, put b
          put b | remove d, put a
          remove d | remove b
          merge b | remove d
          remove d | put c, iterate c @1
          iterate b | remove d, put b, put d @1
          clear | remove d, put a @1
          trim | remove d @1
          compute b | put b | remove d
          """;
      case HALVING_MERGE ->
          """
          get b | remove d, put b
          put c, get c | remove d
          compute_if_absent c | remove d
          iterate a | remove d, put a @1
          split b | remove d @1
          clear | remove d @1
          trim | remove d @1
          """;
      case LAST_MERGE ->
          """
          get b | remove d, put b
          get a | trim, put a
          remove d, put c, get c | get c
          put c | trim
          put c, put a | remove d
          merge a | trim
          remove a | remove b
          iterate b | remove d, put a, put d
          clear | remove d, put a
          spread | remove d @1
          put a | remove d, put b | put d
          """;
      case PRESIZED ->
          """
          get b | put c, put b
          put c | put d
          merge b | put c @1
          iterate b | put c, put b @1
          clear | put c @1
          trim | put c @1
          """;
    };
  }
}
