package io.pcdbridge.config.hocon;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Where the library alone would differ from release 1, a text gives the same values or a fault. */
class Release1SyntaxTest {
  /** A text, and what release 1 made of it. */
  static Stream<Arguments> same() {
    return Stream.of(
        arguments(
            "n.l += 1, o.l += 2, a = ${n}, a = ${o} ${o}", "n.l = [1], o.l = [2], a.l = [2, 2]"),
        arguments(
            "m.l = [0], n.l += 1, a = ${m}, a = ${n}, a.l += 2",
            "m.l = [0], n.l = [1], a.l = [0, 1, 2]"),
        arguments(
            "m.l = [0], n.l += 1, o = ${n} ${n}, a = [${m} ${o}]",
            "m.l = [0], n.l = [1], o.l = [1, 1], a = [{ l = [1, 1] }]"),
        arguments("m.l = [0], a = ${m} { l += 1, l = ${?none} }", "m.l = [0], a.l = [1]"),
        arguments("n.l += 2, a.l = [0], a = { l += 1 } ${n}", "n.l = [2], a.l = [1, 2]"),
        arguments("a.l = [0], a = { x = \"}\" # }\n l += 1 }", "a { l = [0, 1], x = \"}\" }"),
        arguments("a.l = [0], a = ${?x} ${?y}, a.l += 1", "a.l = [1]"),
        arguments("m.b.c {}, a = ${m} { b = null }, c = ${?a.b.c}", "m.b.c {}, a.b = null"),
        arguments("a.x = 1, a { x = 2, x = ${?none} }", "a.x = 2"),
        arguments("a.l = [1], a { l = [2], l = ${?none} }", "a.l = [2]"),
        arguments("m.p = 1, a = ${m} { x = ${none} }, a.x = 2", "m.p = 1, a { p = 1, x = 2 }"),
        arguments("m.x = 2, a = [{ x = ${none} } ${m}]", "m.x = 2, a = [{ x = 2 }]"),
        arguments("m.t = ${a.s}x, a = ${m} { s = 1 }", "m.t = 1x, a { s = 1, t = 1x }"),
        arguments("m.t = ${?a.s}x, a = ${?m} { s = 1 }", "m.t = 1x, a { s = 1, t = 1x }"),
        arguments(
            "m { t = ${?m.s}x, t = ${a.s}x }, a = ${m} { s = 1 }", "m.t = 1x, a { s = 1, t = 1x }"),
        arguments(
            "m { l += 1, t = ${?a.s} }, a = { x = 1 } ${?m}", "m.l = [1], a { x = 1, l = [1] }"));
  }

  @ParameterizedTest
  @MethodSource("same")
  void readsAsRelease1Did(String text, String plain) {
    assertThat(HoconTrees.ours(text)).isEqualTo(HoconTrees.typesafe(plain));
  }

  static Stream<Arguments> refused() {
    return Stream.of(
        arguments("t = a\nt = ${?t} b ${?s}\ns = ${t}", 2, "break the circle"),
        arguments("s = x${?l.s}\nl = ${?s}", 1, "break the circle"),
        arguments("m.b = ${a.c}\na = ${m} { c.x = 1 }", 1, "break the circle"),
        arguments("m.b.x = 1\na = ${m} { c = ${?a.b} }", 2, "key of its own"),
        arguments("a.l += 1\na = ${a}", 2, "write the list once, as l = [ ... ]"),
        arguments("a.l += 1\na = ${?a} { x = 1 }", 2, "write the list once"),
        arguments("a.l = [0]\na { l += 1\nl = ${?none} }", 3, "write the list once"),
        arguments("a.l = [0]\na { l = ${?none}\nl += 1 }", 3, "write the list once"),
        arguments("m.l += 1, a.b.l = [0]\na { b = ${m}\nb = ${m} }", 2, "write the list once"),
        arguments(
            "m.l = ${?none}, a.b.l = [0]\na { b.l += 1\nb = ${m} }", 3, "write the list once"),
        arguments("a.l = [0]\na { l += 1\nl = ${a.l} [2] }", 3, "give that value a key of its own"),
        arguments(
            "m.l = [0]\na = ${m} { l = [1]\nl = ${a.l} [2] }",
            3,
            "give that value a key of its own"),
        arguments("m.x = 1\na = ${none}\na.x = 2", 2, "`none` is no other key"),
        arguments("m.x = 1\na = ${m} { x = ${none} }\na.x = ${a.x}y", 2, "`none` is no other key"));
  }

  @ParameterizedTest
  @MethodSource("refused")
  void namesTheLineAndTheRewrite(String text, int line, String rewrite) {
    assertThatThrownBy(() -> HoconTrees.ours(text))
        .hasMessageContaining(rewrite)
        .isInstanceOfSatisfying(
            HoconException.class, fault -> assertThat(fault.place().line()).isEqualTo(line));
  }
}
