/** What a server of a pair runs beside its services. */
@NullMarked
package io.pcdbridge.runtime.pair;

import org.jspecify.annotations.NullMarked;
