/**
 * Buckets, the protocol that keeps them readable, and moving them to another table. Not API: not
 * exported.
 */
@NullMarked
package io.cuckoomap.internal.table;

import org.jspecify.annotations.NullMarked;
