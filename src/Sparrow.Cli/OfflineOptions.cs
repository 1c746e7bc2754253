using System.CommandLine;
using Sparrow.Formats.Parameters;

namespace Sparrow.Cli;

/// <summary>The arguments of a command that reads a recording and writes files: <c>INPUT --out DIR</c> and the parameters.</summary>
internal sealed record OfflineOptions(string Input, string Out, ParameterSet Parameters, IReadOnlyList<string> Topics)
{
    public static Command Command(string name, string description, bool isInputOptional, Func<OfflineOptions, int> run)
    {
        Argument<string> input = new("INPUT")
        {
            Description = "A sequence folder, a bag or a video.",
            Arity = isInputOptional ? ArgumentArity.ZeroOrOne : ArgumentArity.ExactlyOne,
        };
        Option<string> output = new("--out") { Description = "The folder to write to.", HelpName = "DIR", Required = true };
        Option<string[]> files = new("--params-file") { Description = "A ROS 2 parameter file.", HelpName = "FILE" };
        Option<string[]> assignments = new("--param", "-p") { Description = "Sets a parameter, over any file.", HelpName = "name:=value" };
        Option<string[]> topics = RecordingInput.TopicOption();
        Command command = new(name, description) { input, output, files, assignments, topics };
        command.SetAction(parsed =>
        {
            ParameterSet parameters = ParameterSet.Defaults;
            foreach (string file in parsed.GetValue(files) ?? [])
            {
                parameters = parameters.WithFile(file, nodeName: null, Terminal.Log);
            }

            foreach (string assignment in parsed.GetValue(assignments) ?? [])
            {
                parameters = parameters.WithAssignment(assignment);
            }

            return run(new(parsed.GetValue(input) ?? "", parsed.GetRequiredValue(output), parameters, parsed.GetValue(topics) ?? []));
        });
        return command;
    }
}
