# The kiln as a shell script. Its layout is in a file, so it has only values to write:
#   rx-tau run demos/kiln.yaml -- bash demos/kiln.sh
temp=20 target=900 firing=false next=0

# A field of the event, if it is a number, a flag or one word. For more than that, use jq.
field() { [[ $event =~ \"$1\":\"?([[:alnum:].-]*) ]] && echo "${BASH_REMATCH[1]}"; }

# Waits at most a second for an event. A status above 128 says that none came.
while read -r -t 1 event || (($? > 128)); do
  case "$(field event) $(field key)$(field id)" in
    'change target') target=$(field value) ;;
    'change firing') firing=$(field value) ;;
    'click stop') firing=false && echo '{"set": {"firing": false}, "toast": "The kiln is cooling"}' ;;
  esac
  ((SECONDS < next)) && continue
  next=$((SECONDS + 1))
  [[ $firing == true ]] && goal=$target || goal=20
  temp=$((temp + (goal - temp) / 20))
  echo "{\"append\": {\"temp\": $temp}}"
done
