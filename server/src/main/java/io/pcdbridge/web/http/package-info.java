/** An HTTP server whose connections, threads, request sizes and timeouts are all bounded. */
@NullMarked
package io.pcdbridge.web.http;

import org.jspecify.annotations.NullMarked;
