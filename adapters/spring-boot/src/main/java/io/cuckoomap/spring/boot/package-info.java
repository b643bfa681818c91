/**
 * Configures a Spring Boot 3.5 or 4 application to cache in {@link io.cuckoomap.cache.CuckooCache}.
 * Boot finds these classes by itself; an application names them only to exclude them.
 */
@NullMarked
package io.cuckoomap.spring.boot;

import org.jspecify.annotations.NullMarked;
