/**
 * Reads HOCON, and so JSON, with Typesafe Config, into a small tree that knows each value's line.
 *
 * <p>{@code HoconGuard} checks the text first, and copies it into pieces that are small enough for
 * the library. {@code ExpansionLimit} bounds what the pieces can grow to. {@code TreeBuilder} has
 * the library parse, merge and resolve each piece.
 */
@NullMarked
package io.pcdbridge.config.hocon;

import org.jspecify.annotations.NullMarked;
