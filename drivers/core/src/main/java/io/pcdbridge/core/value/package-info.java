/**
 * Between the raw cells of a device and the values that clients see.
 *
 * <p>Meant for plug-ins are {@link ValueType} and {@link Unfit}, for a driver's own variables and
 * methods. The other types are the server's: a driver never sees a tag.
 */
@NullMarked
package io.pcdbridge.core.value;

import org.jspecify.annotations.NullMarked;
