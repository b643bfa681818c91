/** Locks, and waiting for the functions of other threads. Not API: not exported. */
@NullMarked
package io.cuckoomap.internal.sync;

import org.jspecify.annotations.NullMarked;
