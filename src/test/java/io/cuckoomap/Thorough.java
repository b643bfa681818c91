package io.cuckoomap;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import org.junit.jupiter.api.condition.DisabledIfSystemProperty;

/** A slow test that a plain {@code mvn verify} leaves to {@code -Pthorough}, and so to CI. */
@Retention(RetentionPolicy.RUNTIME)
@DisabledIfSystemProperty(named = "verify.brief", matches = "true")
public @interface Thorough {}
