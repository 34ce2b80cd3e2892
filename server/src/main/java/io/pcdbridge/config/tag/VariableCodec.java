package io.pcdbridge.config.tag;

import io.pcdbridge.core.driver.Variable;
import io.pcdbridge.core.value.Codec;
import io.pcdbridge.core.value.Unfit;
import io.pcdbridge.core.value.ValueType;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Lets a driver's variable be scanned like any tag. */
record VariableCodec(Variable variable) implements Codec {
  @Override
  public ValueType type() {
    return variable.type();
  }

  @Override
  public int length() {
    return 0;
  }

  @Override
  public int elementCells() {
    return variable.span().count();
  }

  @Override
  public @Nullable Object decode(int[] cells, int from) {
    return variable.decode().apply(Arrays.copyOfRange(cells, from, from + elementCells()));
  }

  @Override
  public int[] encode(Object value) {
    throw new Unfit(Unfit.Reason.NOT_ENABLED, variable.name() + " cannot be written");
  }

  /** Functions have no equality, but the name of a variable says how it is decoded. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof VariableCodec codec
        && variable.name().equals(codec.variable.name())
        && variable.span().equals(codec.variable.span());
  }

  @Override
  public int hashCode() {
    return variable.name().hashCode();
  }
}
