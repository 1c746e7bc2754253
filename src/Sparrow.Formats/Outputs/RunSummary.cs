using System.Text.Json;

namespace Sparrow.Formats.Outputs;

/// <summary>What only the owner of the odometer knows of a run.</summary>
/// <param name="Health">The odometer's counts.</param>
/// <param name="Dropped">Frames that were not tracked.</param>
/// <param name="CpuMs">The processor time of all threads, from decoded image to done, over all frames.</param>
internal readonly record struct RunTotals(OdometerHealth Health, long Dropped, double CpuMs);

/// <summary>The content of <c>summary.json</c>.</summary>
internal sealed record RunSummary(
    long Frames, long Posed, RunTotals Totals, bool Metric, double LatencyMsP50, double LatencyMsP99, double PeakRssMb)
{
    public double CpuMsPerFrame => Totals.CpuMs / Math.Max(Frames, 1);

    public void Write(Stream stream)
    {
        using (Utf8JsonWriter json = new(stream, new() { Indented = true }))
        {
            json.WriteStartObject();
            json.WriteNumber("frames", Frames);
            json.WriteNumber("posed", Posed);
            json.WriteNumber("dropped", Totals.Dropped);
            json.WriteNumber("keyframes", Totals.Health.Keyframes);
            json.WriteNumber("restarts", Totals.Health.Restarts);
            json.WriteNumber("failed_factorisations", Totals.Health.Faults.FailedFactorisations);
            json.WriteNumber("rejected_steps", Totals.Health.Faults.RejectedSteps);
            json.WriteNumber("non_finite_values", Totals.Health.Faults.NonFiniteValues);
            json.WriteBoolean("metric", Metric);
            json.WriteNumber("cpu_ms_per_frame", Math.Round(CpuMsPerFrame, 3));
            json.WriteNumber("latency_ms_p50", Math.Round(LatencyMsP50, 3));
            json.WriteNumber("latency_ms_p99", Math.Round(LatencyMsP99, 3));
            json.WriteNumber("peak_rss_mb", Math.Round(PeakRssMb, 1));
            json.WriteEndObject();
        }

        stream.Write("\n"u8);
    }
}
