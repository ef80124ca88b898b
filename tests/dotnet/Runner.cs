using System;
using System.Collections.Generic;
using System.IO;
using System.Linq;
using System.Reflection;
using System.Runtime.InteropServices;
using Prv;

/// <summary>Runs every public static method of Tests. One program serves Mono, .NET and Wine.</summary>
static partial class Tests
{
    [DllImport("wine_frames")]
    static extern void work_around_wine();

    static int Main(string[] arguments)
    {
        // The file is put there for Wine only: real Windows must not have this done to it.
        if (File.Exists(Path.Combine(AppDomain.CurrentDomain.BaseDirectory, "wine_frames.dll"))) work_around_wine();
        if (arguments.Length > 0) return LoadAs(arguments[0]);
        int failures = 0;
        MethodInfo[] tests = typeof(Tests).GetMethods(BindingFlags.Public | BindingFlags.Static);
        foreach (MethodInfo test in tests)
        {
            try
            {
                test.Invoke(null, null);
            }
            catch (TargetInvocationException failure)
            {
                Console.WriteLine($"{test.Name}: {failure.InnerException}");
                failures++;
            }
        }
        if (failures == 0 && tests.Length > 0) Console.WriteLine("passed");
        return failures;
    }

    const BindingFlags Hidden = BindingFlags.NonPublic | BindingFlags.Static;

    /// <summary>Loads the library as a process of that architecture would, and prints the outcome.</summary>
    static int LoadAs(string architecture)
    {
        typeof(Library).GetField("architecture", Hidden).SetValue(null, architecture);
        try
        {
            Console.WriteLine(Library.Version);
            return 0;
        }
        catch (DllNotFoundException error)
        {
            Console.WriteLine(error.Message);
            return 1;
        }
    }

    /// <summary>The width alone would not tell ARM64 from x64.</summary>
    public static void TheRuntimeReportsTheArchitecture()
    {
        object reported = typeof(Library).GetMethod("ReportedArchitecture", Hidden).Invoke(null, null);
        Same(new[] { reported }, Environment.Is64BitProcess ? "x64" : "x86");
    }

    static void True(bool holds)
    {
        if (!holds) throw new Exception("a check failed");
    }

    static void Close(double expected, double found)
    {
        if (!(Math.Abs(found - expected) <= 1e-9 * Math.Max(1, expected))) throw new Exception($"{found} is not {expected}");
    }

    static void Same<T>(IEnumerable<T> found, params T[] expected)
    {
        if (!found.SequenceEqual(expected)) throw new Exception($"found {string.Join(" ", found.Take(20))}");
    }

    static T Throws<T>(Action action) where T : Exception
    {
        try
        {
            action();
        }
        catch (T error)
        {
            return error;
        }
        throw new Exception($"no {typeof(T).Name}");
    }

    static void Refuses(Status status, string words, Action action)
    {
        PrvException error = Throws<PrvException>(action);
        if (error.Status != status || !error.Message.Contains(words)) throw new Exception($"{error.Status}: {error.Message}");
    }

    static Plan Of(params int[] demands) => new Plan(demands);

    /// <summary>Demands that no shortcut solves, so that the callback is always reached.</summary>
    static int[] Mix(int products) => Enumerable.Range(1, products).Select(rank => 200 / rank + 1).ToArray();

    /// <summary>Reports on the solving thread, where Progress&lt;T&gt; would post elsewhere.</summary>
    sealed class OnProgress : IProgress<double>
    {
        readonly Action<double> action;
        public OnProgress(Action<double> action) { this.action = action; }
        public void Report(double done) => action(done);
    }
}
