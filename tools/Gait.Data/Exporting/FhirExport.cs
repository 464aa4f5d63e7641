using System.Text;
using Hl7.Fhir.Model;
using Hl7.Fhir.Serialization;

namespace Gait.Data.Exporting;

/// <summary>Writes a Bundle, an entry to a line, without holding it in memory.</summary>
internal static class FhirExport
{
    /// <summary>Each write to standard output is a call to the system.</summary>
    private const int CharactersAtOnce = 30_000;

    /// <param name="entries">The Observations.</param>
    /// <param name="output">Takes the JSON.</param>
    /// <param name="asBatch">A server loads a batch, and no collection. It puts entries by their ids, so a repeat adds nothing.</param>
    public static void Write(IEnumerable<FhirEntry> entries, TextWriter output, bool asBatch)
    {
        output.Write($$"""{"resourceType":"Bundle","type":"{{(asBatch ? "batch" : "collection")}}" """.TrimEnd());

        // FHIR allows no empty array.
        bool any = false;
        var lines = new StringBuilder();
        foreach ((string id, string json) in entries)
        {
            lines.Append(any ? ",\n" : ",\"entry\":[\n");
            lines.Append("{\"fullUrl\":\"urn:uuid:").Append(id).Append("\",\"resource\":").Append(json);
            lines.Append(asBatch ? $$$""","request":{"method":"PUT","url":"Observation/{{{id}}}"}}""" : "}");
            if (lines.Length > CharactersAtOnce)
            {
                output.Write(lines);
                lines.Clear();
            }

            any = true;
        }

        output.Write(lines.Append(any ? "\n]}\n" : "}\n"));
    }
}

/// <summary>One resource, serialised.</summary>
internal readonly record struct FhirEntry(string Id, string Json)
{
    private static readonly FhirJsonSerializer Serializer = new();

    public static FhirEntry Of(Observation observation) => new(observation.Id!, Serializer.SerializeToString(observation));
}
