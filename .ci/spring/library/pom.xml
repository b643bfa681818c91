<?xml version="1.0" encoding="UTF-8"?>
<!--
  Runs the tests of the library's Spring and Micrometer adapters on its installed jar, with the
  versions of those two that .ci/check-spring passes.
-->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.cuckoomap</groupId>
    <artifactId>cuckoomap-parent</artifactId>
    <version>${revision}</version>
    <relativePath>../../../.mvn/parent.xml</relativePath>
  </parent>

  <artifactId>check-spring-library</artifactId>

  <properties>
    <tests.left.out>none</tests.left.out>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.cuckoomap</groupId>
      <artifactId>cuckoomap</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.springframework</groupId>
      <artifactId>spring-context</artifactId>
      <version>${spring.version}</version>
    </dependency>
    <dependency>
      <groupId>io.micrometer</groupId>
      <artifactId>micrometer-registry-prometheus</artifactId>
      <version>${micrometer.version}</version>
    </dependency>
  </dependencies>

  <build>
    <testSourceDirectory>../../../src/test/java</testSourceDirectory>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <configuration>
          <useModulePath>false</useModulePath>
          <testIncludes>
            <include>io/cuckoomap/cache/micrometer/*.java</include>
            <include>io/cuckoomap/cache/spring/*.java</include>
          </testIncludes>
          <testExcludes>
            <exclude>**/${tests.left.out}.java</exclude>
          </testExcludes>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
