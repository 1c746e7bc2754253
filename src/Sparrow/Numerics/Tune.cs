namespace Sparrow.Numerics;

internal static class Tune
{
    public static float Get(string name, double value) =>
        Environment.GetEnvironmentVariable("T_" + name) is { } text ? float.Parse(text, System.Globalization.CultureInfo.InvariantCulture) : (float)value;

    public static readonly bool Log = Get("LOG", 0) > 0;
}
