/** Applies a changed configuration while the server runs. */
@NullMarked
package io.pcdbridge.runtime.reload;

import org.jspecify.annotations.NullMarked;
