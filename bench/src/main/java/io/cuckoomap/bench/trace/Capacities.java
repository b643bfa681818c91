package io.cuckoomap.bench.trace;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Stack;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.IParameterConsumer;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;

/** Reads the values of {@code --capacity}, which spaces or commas separate. */
final class Capacities implements IParameterConsumer {
  private static final Pattern CAPACITY = Pattern.compile("(?i)([-+]?\\d+)(?:([kmgt])(i?)b?)?");

  /** What is meant as capacities, well written or not, rather than as the name of the trace. */
  private static final Pattern NUMBERS =
      Pattern.compile("(?i)[-+]?\\d([\\d.,_ ]|[kmgt]i?b?(?=,|$))*");

  /** 1,000 and 2,500 are likelier one number than a list, unlike 50,100 and 100,200,500. */
  private static final Pattern THOUSANDS = Pattern.compile("\\d(,\\d{3})+|.*\\d,0\\d\\d(,.*)?");

  @Override
  public void consumeParameters(Stack<String> args, ArgSpec option, CommandSpec command) {
    if (args.isEmpty()) {
      throw new ParameterException(command.commandLine(), "--capacity needs a number");
    }
    List<Long> capacities = new ArrayList<>(option.<List<Long>>getValue());
    try {
      do {
        capacities.addAll(parse(args.pop()));
      } while (!args.isEmpty() && NUMBERS.matcher(args.peek()).matches());
    } catch (IllegalArgumentException e) {
      throw new ParameterException(command.commandLine(), e.getMessage(), e);
    }
    option.setValue(capacities);
  }

  private static List<Long> parse(String list) {
    if (THOUSANDS.matcher(list).matches()) {
      throw new IllegalArgumentException(
          "--capacity %s is ambiguous: its comma may separate thousands or capacities. Write a number without commas, as in 1000, and put spaces between several"
              .formatted(list));
    }
    List<Long> capacities = new ArrayList<>();
    for (String part : list.replaceFirst(",$", "").split(",", -1)) {
      capacities.add(parseOne(part.strip()));
    }
    return capacities;
  }

  private static long parseOne(String text) {
    Matcher matcher = CAPACITY.matcher(text);
    if (!matcher.matches()) {
      throw new IllegalArgumentException(
          "--capacity takes whole numbers such as 5000, 20k or 64MiB, but got " + Text.quote(text));
    }
    var capacity = new BigInteger(matcher.group(1));
    if (matcher.group(2) != null) {
      int power = 1 + "kmgt".indexOf(matcher.group(2).toLowerCase(Locale.ROOT));
      capacity =
          capacity.multiply(
              BigInteger.valueOf(matcher.group(3).isEmpty() ? 1000 : 1024).pow(power));
    }
    if (capacity.signum() < 1) {
      throw new IllegalArgumentException("--capacity must be 1 or more: " + text);
    }
    if (capacity.bitLength() >= Long.SIZE - 1) {
      throw new IllegalArgumentException("--capacity is too large: " + text);
    }
    return capacity.longValue();
  }
}
