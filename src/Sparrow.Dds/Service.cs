using System.Diagnostics;
using Sparrow.Ros.Cdr;
using Sparrow.Ros.Graph;

namespace Sparrow.Dds;

/// <summary>Answers requests as <c>rmw_cyclonedds</c> expects: a reply begins with the 16 bytes that its request began with.</summary>
internal sealed unsafe class Service(Reader requests, Writer replies, ServiceHandler handler)
{
    /// <summary>In bytes: the client's id and the request's number.</summary>
    private const int RequestIdSize = 16;

    /// <summary>Discovery takes milliseconds, so a client that has no reader by then has left.</summary>
    private static readonly TimeSpan DiscoveryTimeout = TimeSpan.FromMilliseconds(500);

    private static readonly TimeSpan DiscoveryPoll = TimeSpan.FromMilliseconds(2);

    public void Answer(ReadOnlySpan<byte> sample, ulong client)
    {
        Native.EndpointData* endpoint = Native.dds_get_matched_publication_data(requests.Entity, client);
        bool isForeign = endpoint is not null && endpoint->IsForeign;
        string? id = ClientId(UserData.Take(endpoint));

        // Each call has its own buffers, since a handler that spins may be called again before it returns.
        CdrWriter request = new();
        CdrWriter response = new();
        CdrWriter reply = new();
        try
        {
            CdrReader reader = new(sample);
            reply.WriteRaw(reader.Take(RequestIdSize));
            request.WriteRaw(reader.Rest);
            handler(request.Message, response);
            reply.WriteRaw(response.Message[CdrReader.HeaderSize..]);
        }
        catch (InvalidDataException) when (isForeign)
        {
            // Its request is not malformed, only without the id. The graph has warned of that client already.
            return;
        }

        // A request can overtake the discovery of the client's reader, and a reply sent before that would be lost.
        Stopwatch waited = Stopwatch.StartNew();
        while (id is not null && !Reaches(id) && waited.Elapsed < DiscoveryTimeout)
        {
            Thread.Sleep(DiscoveryPoll);
        }

        replies.Publish(reply.Message);
    }

    /// <summary>What a client's reader and writer both carry as user data.</summary>
    private static string? ClientId(string userData) =>
        userData.Split(';').FirstOrDefault(pair => pair.StartsWith("clientid=", StringComparison.Ordinal));

    private bool Reaches(string clientId) => replies.SubscribersUserData().Exists(userData => ClientId(userData) == clientId);
}
