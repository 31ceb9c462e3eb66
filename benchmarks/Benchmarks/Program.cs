using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Exporters.Json;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Perfolizer.Horology;
using SyndromeMonitor.Benchmarks;

if (args is ["decoder"])
{
    DecoderTiming.Serve();
    return 0;
}

if (args is ["beliefs", var path])
{
    TrackerBeliefs.Write(path);
    return 0;
}

// In-process and short, so that the peer's figure is taken within the same minute.
var job = Job.Default.WithToolchain(InProcessEmitToolchain.Instance)
    .WithIterationTime(TimeInterval.FromMilliseconds(100)).WithWarmupCount(6).WithIterationCount(15);
var config = DefaultConfig.Instance.AddJob(job).AddExporter(JsonExporter.Brief);
var summaries = BenchmarkSwitcher.FromAssembly(typeof(Program).Assembly).Run(args, config);
return summaries.SelectMany(summary => summary.Reports).All(report => report.Success) ? 0 : 1;
