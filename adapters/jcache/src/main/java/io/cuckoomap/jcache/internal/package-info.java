/** Small parts that the provider shares. Nothing in or below this package is API. */
@NullMarked
package io.cuckoomap.jcache.internal;

import org.jspecify.annotations.NullMarked;
