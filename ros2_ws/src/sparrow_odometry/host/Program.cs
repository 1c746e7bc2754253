using Sparrow.Rcl;
using Sparrow.Ros.Node;

return NodeProgram.Run(args, name => new RclGraph(name));
