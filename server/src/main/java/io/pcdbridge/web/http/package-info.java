/**
 * Routes, requests and replies, served by Vert.x Web. Connections, threads, request sizes and
 * timeouts are all bounded. No other package imports Vert.x.
 */
@NullMarked
package io.pcdbridge.web.http;

import org.jspecify.annotations.NullMarked;
