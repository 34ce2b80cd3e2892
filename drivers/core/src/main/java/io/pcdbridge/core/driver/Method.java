package io.pcdbridge.core.driver;

import io.pcdbridge.core.value.ValueType;
import java.util.List;
import java.util.function.Function;

/**
 * Something that a client can make a device or channel do, by one telegram that is sent once.
 *
 * @param name with its folder if it has one, as in {@code _pcd.SetClock}
 * @param telegram given arguments of the parameters' types; may throw {@link
 *     io.pcdbridge.core.value.Unfit}
 */
public record Method(
    String name,
    String description,
    List<Parameter> parameters,
    Function<List<Object>, Telegram<?>> telegram) {
  /** One input of a method. */
  public record Parameter(String name, ValueType type, boolean array, String description) {}
}
